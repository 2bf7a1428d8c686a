//! Lists of lists in two flat arrays.

/// Groups `items` by their key, which is below `keys`, and keeps their order within each group.
/// Group `k` is `values[first[k]..first[k + 1]]` of the returned `(first, values)`.
pub(crate) fn group<T: Copy>(
    keys: usize,
    items: impl Iterator<Item = (u32, T)> + Clone,
) -> (Vec<u32>, Vec<T>) {
    let mut first = vec![0u32; keys + 1];
    let mut filler = None;
    for (key, value) in items.clone() {
        first[key as usize + 1] += 1;
        filler = Some(value);
    }
    for key in 0..keys {
        first[key + 1] += first[key];
    }
    let mut values = filler.map_or(Vec::new(), |value| vec![value; first[keys] as usize]);
    let mut next = first.clone();
    for (key, value) in items {
        values[next[key as usize] as usize] = value;
        next[key as usize] += 1;
    }
    (first, values)
}
