//! The data behind the diagram: a [`Request`] for each protocol extension, with a typed result.
//!
//! The extension's TypeScript types are generated from these, and docs/protocol.md describes them.

mod change;
mod chart;
mod convert;
mod fold;
mod follow;
mod machine;
mod names;
mod pair_overview;
mod pairs;
mod parts;
mod play;
mod request;
mod state_at;
mod status;
mod test;
#[cfg(test)]
mod tests;
mod witness;

pub use self::request::{Context, Position, Range, Request};
pub use self::status::Status;

/// Something that is done for each kind of request, such as giving it a handler.
pub trait Visitor: Sized {
    /// Does it for one kind.
    fn visit<R: Request>(self) -> Self;
}

/// Takes the visitor through every kind of request.
pub fn each_request<V: Visitor>(visitor: V) -> V {
    visitor
        .visit::<machine::MachineRequest>()
        .visit::<names::NamesRequest>()
        .visit::<state_at::StateAtRequest>()
        .visit::<witness::WitnessRequest>()
        .visit::<test::TestRequest>()
        .visit::<pairs::PairsRequest>()
        .visit::<pair_overview::PairOverviewRequest>()
        .visit::<play::PlayRequest>()
        .visit::<follow::FollowRequest>()
        .visit::<convert::ConvertRequest>()
        .visit::<change::ChangeRequest>()
}
