//! The choices that steer one attempt at a suite. No proof depends on them.
//!
//! No setting is best for all machines. The first attempt takes middling values, and each later one
//! varies the best so far. Costs and worths are counted in inputs. Any values give a complete
//! suite, so the fields are open.

#[derive(Clone, Copy, Debug)]
pub(super) struct Weights {
    pub(super) beam_width: usize,
    /// The share of a word's support that is charged. The rest is expected to serve later words too.
    pub(super) support: f32,
    /// How quickly the expected number of further words grows with the rivals left over.
    pub(super) leftover: f32,
    /// The inputs expected for each doubling of the summed distances to the rivals.
    pub(super) distance: f32,
    /// The worth of a word that also begins the test of another transition.
    pub(super) overlap: f32,
    /// The share of a state's approach cost that an end there is worth.
    pub(super) end: f32,
    /// How much an end that its own state can use is kept from others, if ends are often lost.
    pub(super) thrift: f32,
    /// The size of the random term that breaks ties.
    pub(super) noise: f32,
    /// Whether the basis is told apart by harmonized identifiers, or else one state at a time.
    pub(super) harmonizes: bool,
    /// The share of a reset's cost that harmonizing charges for one more word.
    pub(super) merging: f32,
    /// Whether transitions into dead ends are verified last.
    pub(super) puts_off_dead_ends: bool,
    /// Whether a checking sequence first verifies the inputs that occur in signatures.
    pub(super) favours_signatures: bool,
}

impl Weights {
    /// A large machine gets no other, so these favour speed: a narrow beam, and harmonizing.
    pub(super) const FIRST: Weights = Weights {
        beam_width: 2,
        support: 0.4,
        leftover: 0.7,
        distance: 0.7,
        overlap: 0.7,
        end: 0.3,
        thrift: 1.0,
        noise: 0.1,
        harmonizes: true,
        merging: 1.0,
        puts_off_dead_ends: true,
        favours_signatures: true,
    };

    /// Draws about a third of the weights anew, so that most of what worked is kept.
    pub(super) fn varied(self, random: &mut fastrand::Rng) -> Weights {
        let mut draw = |kept: f32, low: f32, high: f32| {
            if random.u8(..3) == 0 { low + (high - low) * random.f32() } else { kept }
        };
        Weights {
            beam_width: draw(self.beam_width as f32, 1.0, 7.0) as usize,
            support: draw(self.support, 0.02, 1.2),
            leftover: draw(self.leftover, 0.0, 1.5),
            distance: draw(self.distance, 0.2, 1.5),
            overlap: draw(self.overlap, -0.5, 2.0),
            end: draw(self.end, 0.0, 1.0),
            thrift: draw(self.thrift, 0.0, 2.0),
            noise: draw(self.noise, 0.0, 0.6),
            harmonizes: draw(self.harmonizes.into(), 0.0, 1.0) > 0.5,
            favours_signatures: draw(self.favours_signatures.into(), 0.0, 1.0) > 0.5,
            merging: draw(self.merging, 0.1, 3.0),
            puts_off_dead_ends: draw(self.puts_off_dead_ends.into(), 0.0, 1.0) > 0.5,
        }
    }
}
