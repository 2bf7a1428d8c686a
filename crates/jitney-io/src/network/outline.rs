//! Polygons, and which points they hold.

/// A closed line. Its last point may repeat its first.
pub(crate) type Ring = Vec<[f64; 2]>;

/// Any number of polygons, each as its outer ring and then its holes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Outline {
    polygons: Vec<Vec<Ring>>,
    corners: [[f64; 2]; 2],
}

impl Outline {
    pub(crate) fn new(polygons: Vec<Vec<Ring>>) -> Self {
        let along = |axis: usize| polygons.iter().flatten().flatten().map(move |point| point[axis]);
        let low = [0, 1].map(|axis| along(axis).reduce(f64::min).unwrap_or_default());
        let high = [0, 1].map(|axis| along(axis).reduce(f64::max).unwrap_or_default());
        Self { corners: [low, high], polygons }
    }

    /// The least and the greatest corner of the box around it.
    pub(crate) fn corners(&self) -> [[f64; 2]; 2] {
        self.corners
    }

    /// A point on a border that two polygons share lies in just one of them.
    pub(crate) fn contains(&self, point: [f64; 2]) -> bool {
        let [low, high] = self.corners;
        let is_near = (0..2).all(|axis| (low[axis]..=high[axis]).contains(&point[axis]));
        let holds = |rings: &Vec<Ring>| {
            rings.iter().flat_map(sides).filter(|&side| crosses(point, side)).count() % 2 == 1
        };
        is_near && self.polygons.iter().any(holds)
    }

    /// What makes it no valid polygon, if anything does. Rings may touch.
    pub(crate) fn fault(&self) -> Option<&'static str> {
        let is_flat = |ring: &Ring| sides(ring).all(|side| turn(side, ring[0]) == 0.0);
        if self.polygons.is_empty()
            || self.polygons.iter().any(|rings| rings.is_empty() || rings.iter().any(is_flat))
        {
            return Some("a ring encloses nothing");
        }
        self.polygons.iter().any(|rings| has_crossing(rings)).then_some("its border crosses itself")
    }

    /// The centre of gravity of its largest outer ring.
    pub(crate) fn centroid(&self) -> [f64; 2] {
        let [origin, _] = self.corners;
        let moments = |ring: &Ring| {
            sides(ring).fold([0.0; 3], |[area, x, y], ends| {
                let [a, b] = ends.map(|point| [point[0] - origin[0], point[1] - origin[1]]);
                let cross = a[0] * b[1] - b[0] * a[1];
                [area + cross, x + cross * (a[0] + b[0]), y + cross * (a[1] + b[1])]
            })
        };
        let outer = self.polygons.iter().filter_map(|rings| rings.first()).map(moments);
        let largest = outer.filter(|sums| sums[0] != 0.0).max_by(|a, b| a[0].abs().total_cmp(&b[0].abs()));
        largest.map_or(origin, |[area, x, y]| [origin[0] + x / (3.0 * area), origin[1] + y / (3.0 * area)])
    }
}

fn sides(ring: &Ring) -> impl Iterator<Item = [[f64; 2]; 2]> {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// It is above zero for a point to the left of a side, and below zero for one to its right.
fn turn([a, b]: [[f64; 2]; 2], point: [f64; 2]) -> f64 {
    (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0])
}

/// Whether two sides cross. Only those that overlap from west to east are compared.
fn has_crossing(rings: &[Ring]) -> bool {
    let west_first = |[a, b]: [[f64; 2]; 2]| if a[0] <= b[0] { [a, b] } else { [b, a] };
    let mut all: Vec<_> = rings.iter().flat_map(sides).map(west_first).collect();
    all.sort_by(|a, b| a[0][0].total_cmp(&b[0][0]));
    let parts = |side, [a, b]: [[f64; 2]; 2]| turn(side, a) * turn(side, b) < 0.0;
    all.iter().enumerate().any(|(index, &side)| {
        let mut near = all[index + 1..].iter().take_while(|other| other[0][0] <= side[1][0]);
        near.any(|&other| parts(side, other) && parts(other, side))
    })
}

/// Whether a ray from the point to the east crosses this side.
fn crosses([x, y]: [f64; 2], [a, b]: [[f64; 2]; 2]) -> bool {
    (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn square(low: f64, high: f64) -> Ring {
        vec![[low, low], [high, low], [high, high], [low, high]]
    }

    #[test]
    fn a_hole_is_outside_and_the_largest_part_has_the_centroid() {
        let outline = Outline::new(vec![vec![square(20.0, 21.0)], vec![square(0.0, 10.0), square(4.0, 6.0)]]);
        assert_eq!([1.0, 5.0, 15.0, 20.5].map(|at| outline.contains([at, at])), [true, false, false, true]);
        assert_eq!(outline.centroid(), [5.0, 5.0]);
    }
}
