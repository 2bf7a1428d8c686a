//! Follows one person's plan, and times its legs as MATSim's `TimeInterpretation` does by default.

use crate::Result;
use crate::file::xml::Element;
use crate::time::undated_seconds;

#[derive(Clone, Default)]
pub(super) struct Place {
    pub(super) link: String,
    pub(super) point: Option<[f64; 2]>,
}

/// A time along a plan.
#[derive(Clone, Copy)]
pub(super) enum Moment {
    /// It follows from the plan by MATSim's rule.
    Planned(f64),
    /// MATSim would route a leg to find it, but the plan has a record from an earlier run.
    Recorded(f64),
    /// An earlier leg has no travel time, and counts as taking none.
    AtLeast(f64),
}

impl Moment {
    pub(super) fn seconds(self) -> f64 {
        let (Self::Planned(seconds) | Self::Recorded(seconds) | Self::AtLeast(seconds)) = self;
        seconds
    }

    fn after(mut self, duration: f64) -> Self {
        let (Self::Planned(seconds) | Self::Recorded(seconds) | Self::AtLeast(seconds)) = &mut self;
        *seconds += duration;
        self
    }

    /// MATSim reads neither an activity's `start_time` nor a leg's `dep_time`, so they serve only where its rule
    /// gives no time.
    fn or_recorded(moment: Option<Self>, record: Option<f64>) -> Option<Self> {
        match moment {
            Some(Self::Planned(_)) => moment,
            _ => record.map(Self::Recorded).or(moment),
        }
    }
}

pub(super) struct Leg {
    pub(super) line: u64,
    pub(super) mode: String,
    pub(super) departure: Option<Moment>,
    pub(super) dep_time: Option<f64>,
    travel_time: Option<f64>,
    /// The origin and the destination.
    pub(super) ends: [Place; 2],
}

#[derive(Default)]
pub(super) struct Plan {
    pub(super) legs: Vec<Leg>,
    /// The place and the end of the present activity, if the last element was one.
    activity: Option<(Place, Option<Moment>)>,
}

impl Plan {
    pub(super) fn add_activity(&mut self, element: &Element) -> Result<()> {
        let has_point = element.get("x").or(element.get("y")).is_some();
        let point = if has_point { Some([element.number("x")?, element.number("y")?]) } else { None };
        let place = Place { link: element.get("link").unwrap_or_default().into(), point };
        if let Some(Leg { ends: [_, destination], .. }) =
            self.legs.last_mut().filter(|_| self.activity.is_none())
        {
            destination.point = point;
            if destination.link.is_empty() {
                destination.link.clone_from(&place.link);
            }
        }
        let start = Moment::or_recorded(self.now(), time(element, "start_time")?);
        let stay = time(element, "max_dur")?.or(time(element, "dur")?);
        // The stages of one trip are joined by activities that take no time.
        let stay = stay.or(element.get("type").filter(|kind| kind.ends_with("interaction")).map(|_| 0.0));
        let end = time(element, "end_time")?.map(Moment::Planned);
        self.activity = Some((place, end.or(start.zip(stay).map(|(start, stay)| start.after(stay)))));
        Ok(())
    }

    pub(super) fn add_leg(&mut self, element: &Element) -> Result<()> {
        let dep_time = time(element, "dep_time")?;
        let departure = Moment::or_recorded(self.now(), dep_time);
        // In old plans, one leg may follow another with no activity between.
        let last_destination = || self.legs.last().map(|leg| leg.ends[1].clone());
        let origin = self.activity.take().map(|(place, _)| place).or_else(last_destination);
        self.legs.push(Leg {
            line: element.line(),
            mode: element.required("mode")?.into(),
            departure,
            dep_time,
            travel_time: time(element, "trav_time")?,
            ends: [origin.unwrap_or_default(), Place::default()],
        });
        Ok(())
    }

    /// What a route says takes precedence over its leg and the activities around it.
    pub(super) fn add_route(&mut self, element: &Element) -> Result<()> {
        let Some(leg) = self.legs.last_mut() else { return Ok(()) };
        leg.travel_time = time(element, "trav_time")?.or(leg.travel_time);
        for (end, name) in leg.ends.iter_mut().zip(["start_link", "end_link"]) {
            if let Some(link) = element.get(name).filter(|link| !["", "null"].contains(link)) {
                end.link = link.into();
            }
        }
        Ok(())
    }

    /// When the last element ends. The first one starts at midnight.
    fn now(&self) -> Option<Moment> {
        match (&self.activity, self.legs.last()) {
            (Some((_, end)), _) => *end,
            (None, Some(Leg { departure, travel_time: Some(travel_time), .. })) => {
                departure.map(|departure| departure.after(*travel_time))
            }
            (None, Some(leg)) => leg.departure.map(|departure| Moment::AtLeast(departure.seconds())),
            (None, None) => Some(Moment::Planned(0.0)),
        }
    }
}

fn time(element: &Element, name: &str) -> Result<Option<f64>> {
    let text = element.get(name).filter(|text| !["", "undefined"].contains(text));
    let unreadable =
        || element.error_in(name, "this is not a time").with_remedy("Write HH:MM:SS, or seconds");
    text.map(|text| undated_seconds(text).ok_or_else(unreadable)).transpose()
}
