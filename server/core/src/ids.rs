//! Dense 32-bit ids. Names live outside this crate.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The id with this index. An index past 32 bits saturates, so no machine accepts it.
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(if index > u32::MAX as usize { u32::MAX } else { index as u32 })
            }

            /// The position among the ids of this kind, from 0.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id!(
    /// A state of a machine.
    StateId
);
id!(
    /// An input of a machine.
    InputId
);
id!(
    /// An output of a machine.
    OutputId
);
