//! The classes of bit vectors that a set of cubes tells apart.
//!
//! Vectors are alike if the same cubes match them. Bits are decided from left to right, and
//! prefixes that the same cubes still match are merged, as in building a decision diagram. The
//! cost follows the number of classes, not of vectors, but that can be exponential too.

use rustc_hash::FxHashSet;

/// The most classes of inputs, or of outputs, beyond one for each cube.
pub(crate) const MAX_CLASSES: usize = 65_536;
/// The most times that a cube is matched against a prefix, beyond what full vectors would need.
const MAX_WORK: usize = 200_000_000;
/// What a prefix costs besides, in the same unit.
const PREFIX_WORK: usize = 200;
/// The most cubes, summed over classes, that are held at once.
const MAX_MATCHES: usize = 20_000_000;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Class {
    /// The least vector of the class.
    pub(crate) least: String,
    /// The indices of the cubes that match it, in order.
    pub(crate) cubes: Vec<u32>,
}

/// Every class, by its least vector, or `None` past the limits. Cubes are `width` of `0`, `1`, `-`.
pub(crate) fn classes(cubes: &[&str], width: usize) -> Option<Vec<Class>> {
    let mut classes =
        vec![Class { least: String::new(), cubes: (0..cubes.len() as u32).collect() }];
    let mut work = 0;
    let most_work = MAX_WORK + (PREFIX_WORK + 1) * cubes.len() * width;
    for bit in 0..width {
        // A bit that no cube fixes splits no class.
        if cubes.iter().all(|cube| cube.as_bytes()[bit] == b'-') {
            classes.iter_mut().for_each(|class| class.least.push('0'));
            continue;
        }
        let mut seen = FxHashSet::default();
        let mut refined = Vec::new();
        let mut matches = 0;
        for mut class in classes {
            let without = |other: u8| -> Vec<u32> {
                let allows = |&cube: &u32| cubes[cube as usize].as_bytes()[bit] != other;
                class.cubes.iter().copied().filter(allows).collect()
            };
            // The cubes left after a 0 and after a 1, unless an earlier prefix has left the same.
            // Prefixes come in rising order, so the one that is kept is the least.
            let [zero, one] =
                [b'1', b'0'].map(without).map(|cubes| seen.insert(cubes.clone()).then_some(cubes));
            work += class.cubes.len() + PREFIX_WORK;
            matches += zero.iter().chain(&one).map(Vec::len).sum::<usize>();
            if let Some(cubes) = zero {
                // Copying the prefix at every bit would be quadratic in the width.
                let least = if one.is_some() {
                    class.least.clone()
                } else {
                    std::mem::take(&mut class.least)
                };
                refined.push(Class { least: least + "0", cubes });
            }
            if let Some(cubes) = one {
                refined.push(Class { least: class.least + "1", cubes });
            }
            if refined.len() > MAX_CLASSES + cubes.len()
                || work > most_work
                || matches > MAX_MATCHES
            {
                return None;
            }
        }
        classes = refined;
    }
    Some(classes)
}

impl Class {
    /// The bits that the class's cubes fix, with `-` for the others. No two classes share this.
    pub(crate) fn pattern(&self, cubes: &[&str]) -> String {
        let mut pattern = vec![b'-'; self.least.len()];
        for &cube in &self.cubes {
            // In ASCII, `-` comes before both digits.
            let bits = pattern.iter_mut().zip(cubes[cube as usize].bytes());
            bits.for_each(|(known, bit)| *known = bit.max(*known));
        }
        pattern.into_iter().map(char::from).collect()
    }
}

pub(crate) fn is_cube(word: &str) -> bool {
    word.bytes().all(|bit| matches!(bit, b'0' | b'1' | b'-'))
}

/// Whether a pattern of `0`, `1` and `-` matches a vector of bits.
pub(super) fn covers(pattern: &str, vector: &str) -> bool {
    pattern.len() == vector.len()
        && pattern.bytes().zip(vector.bytes()).all(|(wanted, bit)| wanted == b'-' || wanted == bit)
}

pub(super) fn is_vector(word: &str) -> bool {
    word.bytes().all(|bit| matches!(bit, b'0' | b'1'))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn classes_agree_with_listing_every_vector(cubes in prop::collection::vec("[01-]{5}", 0..8)) {
            let cubes: Vec<&str> = cubes.iter().map(String::as_str).collect();
            let classes = classes(&cubes, 5).unwrap();
            let mut expected: Vec<(String, Vec<u32>)> = Vec::new();
            for vector in (0..32).map(|vector| format!("{vector:05b}")) {
                let matching: Vec<u32> =
                    (0..cubes.len() as u32).filter(|&cube| covers(cubes[cube as usize], &vector)).collect();
                let closest = classes
                    .iter()
                    .filter(|class| covers(&class.pattern(&cubes), &vector))
                    .min_by_key(|class| class.pattern(&cubes).matches('-').count());
                prop_assert_eq!(&closest.unwrap().cubes, &matching);
                if expected.iter().all(|(_, cubes)| *cubes != matching) {
                    expected.push((vector, matching));
                }
            }
            let found: Vec<_> = classes.into_iter().map(|class| (class.least, class.cubes)).collect();
            prop_assert_eq!(found, expected);
        }
    }
}
