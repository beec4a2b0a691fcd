//! Transitions with lists or `*`. They wait for the end, when the states and the total are known.

use std::ops::Range;

use homing_core::{InputId, OutputId, StateId, Transition};

use crate::model::{Kind, ModelBuilder};
use crate::span::Span;

#[derive(Default)]
pub(super) struct Products {
    products: Vec<Product>,
    /// The names of all lists, one list after another.
    numbers: Vec<u32>,
    list_start: usize,
}

struct Product {
    span: Span,
    /// Ranges of `numbers`. `None` is every state.
    lists: [Option<Range<usize>>; 4],
}

#[inline]
pub(super) fn transition([source, input, output, target]: [usize; 4]) -> Transition {
    Transition {
        source: StateId::new(source),
        input: InputId::new(input),
        output: OutputId::new(output),
        target: StateId::new(target),
    }
}

/// Visits each way to take one number from each list. The last list runs fastest.
#[inline]
pub(super) fn for_each_combination(lists: [&[u32]; 4], mut visit: impl FnMut([usize; 4])) {
    let [sources, inputs, outputs, targets] = lists;
    for &source in sources {
        for &input in inputs {
            for &output in outputs {
                for &target in targets {
                    visit([source, input, output, target].map(|number| number as usize));
                }
            }
        }
    }
}

impl Products {
    pub(super) fn begin(&mut self, span: Span) {
        self.products.push(Product { span, lists: Default::default() });
    }

    pub(super) fn push(&mut self, number: usize) {
        self.numbers.push(number as u32);
    }

    pub(super) fn end_list(&mut self, place: usize, has_star: bool) {
        let start = std::mem::replace(&mut self.list_start, self.numbers.len());
        if let Some(product) = self.products.last_mut().filter(|_| !has_star) {
            product.lists[place] = Some(start..self.list_start);
        }
    }

    /// Adds every combination, if all of them fit.
    pub(super) fn multiply_out(self, builder: &mut ModelBuilder) {
        if self.products.is_empty() {
            return;
        }
        let every_state: Vec<u32> = (0..builder.count(Kind::State) as u32).collect();
        let lists = |product: &Product| {
            product.lists.clone().map(|list| list.map_or(&every_state[..], |at| &self.numbers[at]))
        };
        let mut total = 0u64;
        for product in &self.products {
            let sizes = lists(product).map(|list| list.len() as u64);
            total = total.saturating_add(sizes.into_iter().fold(1, u64::saturating_mul));
            if !builder.has_room_for_transitions(total, product.span) {
                return;
            }
        }
        builder.reserve(total as usize);
        for product in &self.products {
            for_each_combination(lists(product), |numbers| {
                builder.transition(transition(numbers), product.span)
            });
        }
        builder.sort_by_place();
    }
}
