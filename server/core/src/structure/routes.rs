//! A breadth-first search over numbered nodes, which remembers the way to each.
//!
//! Suites and walks search thousands of times, and mostly stop after a few nodes. So one [`Routes`]
//! serves many searches, and each costs only the nodes that it reaches.

/// The source of a node that the search has not reached.
const UNREACHED: u32 = u32::MAX;

/// `Label` is what names an edge, such as its input.
#[derive(Default)]
pub(crate) struct Routes<Label> {
    /// For each node, the source and label of the edge into it. The start comes from itself.
    came_from: Vec<(u32, Label)>,
    /// The nodes in the order in which they were reached, each with its distance.
    queue: Vec<(u32, u32)>,
    /// How many of those have had their turn.
    done: usize,
}

impl<Label: Copy + Default + 'static> Routes<Label> {
    /// Forgets the last search, and begins another.
    pub(crate) fn restart(&mut self, start: u32) {
        let came_from = self.came_from.as_mut_slice();
        for &(node, _) in &self.queue {
            came_from[node as usize].0 = UNREACHED;
        }
        self.queue.clear();
        self.done = 0;
        self.reach(start, Label::default(), start, 0);
    }

    /// The nearest node that has not had its turn, and its distance from the start.
    pub(crate) fn next_node(&mut self) -> Option<(u32, u32)> {
        self.queue.get(self.done).copied().inspect(|_| self.done += 1)
    }

    /// Notes an edge that leads to `node` at this distance. True if it is the first to reach it.
    #[inline]
    pub(crate) fn reach(&mut self, source: u32, label: Label, node: u32, distance: u32) -> bool {
        match self.came_from.get_mut(node as usize) {
            Some(entry @ (UNREACHED, _)) => *entry = (source, label),
            Some(_) => return false,
            None => self.grow(node, (source, label)),
        }
        self.queue.push((node, distance));
        true
    }

    /// Makes room up to a node, with this entry for it. Kept apart, it leaves the callers' loops small.
    #[cold]
    #[inline(never)]
    fn grow(&mut self, node: u32, entry: (u32, Label)) {
        self.came_from.resize(node as usize, (UNREACHED, Label::default()));
        self.came_from.push(entry);
    }

    /// A whole search. It gives the nearest node that is wanted at its distance from `start`, and
    /// the number of edges that it looked at.
    pub(crate) fn nearest<'e>(
        &mut self,
        start: u32,
        max_distance: u32,
        max_edges: usize,
        edges: impl Fn(u32) -> &'e [(Label, u32)],
        mut is_wanted: impl FnMut(u32, u32) -> bool,
    ) -> (Option<u32>, usize) {
        self.restart(start);
        let mut seen = 0;
        if is_wanted(start, 0) {
            return (Some(start), seen);
        }
        while let Some((source, distance)) = self.next_node()
            && distance < max_distance
        {
            for &(label, node) in edges(source) {
                seen += 1;
                if seen > max_edges {
                    return (None, seen);
                }
                if self.reach(source, label, node, distance + 1) && is_wanted(node, distance + 1) {
                    return (Some(node), seen);
                }
            }
        }
        (None, seen)
    }

    /// The labels on the way from the start to the node. There are none if it was not reached.
    pub(crate) fn way_to(&self, mut node: u32) -> Vec<Label> {
        let mut way = Vec::new();
        while let Some(&(source, label)) = self.came_from.get(node as usize)
            && ![UNREACHED, node].contains(&source)
        {
            way.push(label);
            node = source;
        }
        way.reverse();
        way
    }
}
