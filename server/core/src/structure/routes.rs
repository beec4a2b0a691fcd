//! A breadth-first search over numbered nodes, which remembers the way to each.
//!
//! Suites and walks search thousands of times, and mostly stop after a few nodes. So one [`Routes`]
//! serves many searches, and each costs only the nodes that it reaches.

/// `Step` is what an edge is labelled with, such as an input.
#[derive(Default)]
pub(crate) struct Routes<Step> {
    start: u32,
    /// For each node that was reached, the node before it and the step from there.
    came_from: Vec<Option<(u32, Step)>>,
    /// The nodes in the order in which they were reached, each with its distance.
    queue: Vec<(u32, u32)>,
    /// How many of those have had their turn.
    done: usize,
}

impl<Step: Copy> Routes<Step> {
    /// Forgets the last search, and begins another.
    pub(crate) fn restart(&mut self, start: u32) {
        for (node, _) in self.queue.drain(..).skip(1) {
            self.came_from[node as usize] = None;
        }
        self.queue.push((start, 0));
        (self.start, self.done) = (start, 0);
    }

    /// The nearest node that has not had its turn, and its distance from the start.
    pub(crate) fn next_node(&mut self) -> Option<(u32, u32)> {
        self.queue.get(self.done).copied().inspect(|_| self.done += 1)
    }

    /// Notes an edge from the node whose turn it is. True if it is the first to reach `node`.
    #[inline]
    pub(crate) fn reach(&mut self, step: Step, node: u32) -> bool {
        if self.came_from.len() <= node as usize {
            self.came_from.resize(node as usize + 1, None);
        }
        let is_new = self.came_from[node as usize].is_none() && node != self.start;
        if is_new {
            let (source, distance) = self.queue[self.done - 1];
            self.came_from[node as usize] = Some((source, step));
            self.queue.push((node, distance + 1));
        }
        is_new
    }

    /// A whole search, for the nearest node that is wanted at its distance from `start`.
    ///
    /// Before it follows an edge it tells `goes_on` the distance that this leads to, and gives up
    /// if the answer is false.
    pub(crate) fn nearest<'e>(
        &mut self,
        start: u32,
        edges: impl Fn(u32) -> &'e [(Step, u32)],
        mut is_wanted: impl FnMut(u32, u32) -> bool,
        mut goes_on: impl FnMut(u32) -> bool,
    ) -> Option<u32>
    where
        Step: 'e,
    {
        self.restart(start);
        if is_wanted(start, 0) {
            return Some(start);
        }
        loop {
            let (source, distance) = self.next_node()?;
            for &(step, node) in edges(source) {
                if !goes_on(distance + 1) {
                    return None;
                }
                if self.reach(step, node) && is_wanted(node, distance + 1) {
                    return Some(node);
                }
            }
        }
    }

    /// The steps from the start to the node. There are none if it was not reached.
    pub(crate) fn way_to(&self, mut node: u32) -> Vec<Step> {
        let mut way = Vec::new();
        while let Some(&Some((source, step))) = self.came_from.get(node as usize) {
            way.push(step);
            node = source;
        }
        way.reverse();
        way
    }
}
