//! The names of one kind, each with its home.

use super::symbol::Role;
use crate::names::Names;
use crate::span::Span;

/// A name's home is the place that "go to definition" leads to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Namespace {
    pub(super) names: Names,
    /// Each name's first mention in its strongest role.
    pub(super) homes: Vec<Span>,
    pub(super) roles: Vec<Role>,
    /// The names that have been declared, and those that have been sources, in that order.
    promoted: [Vec<u32>; 2],
}

impl Namespace {
    pub(super) fn push(&mut self, name: &str, span: Span) -> usize {
        self.homes.push(span);
        self.roles.push(Role::Use);
        self.names.push(name)
    }

    #[inline]
    pub(super) fn promote(&mut self, index: usize, span: Span, role: Role) {
        if role != Role::Use && role < self.roles[index] {
            self.roles[index] = role;
            self.homes[index] = span;
            self.promoted[role as usize].push(index as u32);
        }
    }

    /// Orders the names by role, then by arrival in that role. Gives each old number's new one.
    ///
    /// So states come in the order of their rows, and changing a target renumbers nothing.
    pub(super) fn sort(&mut self) -> Vec<u32> {
        let [mut order, sources] = std::mem::take(&mut self.promoted);
        let has = |role| {
            let roles = &self.roles;
            move |index: &u32| roles[*index as usize] == role
        };
        order.extend(sources.into_iter().filter(has(Role::Source)));
        order.extend((0..self.roles.len() as u32).filter(has(Role::Use)));
        let mut numbers = vec![0; order.len()];
        for (new, &old) in order.iter().enumerate() {
            numbers[old as usize] = new as u32;
        }
        self.names.reorder(&order, &numbers);
        self.homes = order.iter().map(|&old| self.homes[old as usize]).collect();
        self.roles.sort_unstable();
        numbers
    }

    /// Names that become the same are one, in the place of the first. Gives each number's new one.
    pub(super) fn rename(&mut self, new_name: impl Fn(&str) -> String) -> Vec<u32> {
        let old = std::mem::take(self);
        let number = |(index, name)| {
            let name = &new_name(name);
            self.names.find(name).unwrap_or_else(|| {
                self.homes.push(old.homes[index]);
                self.roles.push(old.roles[index]);
                self.names.push(name)
            }) as u32
        };
        old.names.iter().enumerate().map(number).collect()
    }
}
