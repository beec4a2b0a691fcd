//! Small things that many searches do with lists.

/// The items in order, each once.
#[inline]
pub(crate) fn sorted_set<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup();
    items
}

/// Each key in order, with its values as a sorted set.
pub(crate) fn grouped<K: Copy + Ord, V: Copy + Ord>(entries: Vec<(K, V)>) -> Vec<(K, Vec<V>)> {
    let entries = sorted_set(entries);
    let groups = entries.chunk_by(|a, b| a.0 == b.0);
    groups.map(|group| (group[0].0, group.iter().map(|&(_, value)| value).collect())).collect()
}

/// The labels on the way from a search's root over the edge `last`, in that order.
///
/// An edge is its source and its label. `reached_by` has the edge into each node but the root.
pub(crate) fn path_to<L: Copy>(last: (usize, L), reached_by: &[Option<(usize, L)>]) -> Vec<L> {
    let backwards = std::iter::successors(Some(last), |&(source, _)| reached_by[source]);
    let mut labels: Vec<L> = backwards.map(|(_, label)| label).collect();
    labels.reverse();
    labels
}

/// The positions of the set bits.
pub(crate) fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().filter(|(_, word)| **word != 0).flat_map(|(index, &word)| {
        let rests = std::iter::successors(Some(word), |rest| {
            Some(rest & (rest - 1)).filter(|&rest| rest != 0)
        });
        rests.map(move |rest| index * 64 + rest.trailing_zeros() as usize)
    })
}
