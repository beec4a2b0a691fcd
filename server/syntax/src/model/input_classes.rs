//! The vectors that each input of a KISS2 machine stands for.

use std::collections::BTreeMap;

use super::cubes::{Class, MAX_CLASSES, classes, covers, is_vector};
use crate::message::Message;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct InputClasses {
    /// The different cubes of the rows. There is at least one, and all have one width.
    pub(super) cubes: Vec<String>,
    /// Sorted by the cubes that match them.
    classes: Vec<Class>,
}

impl InputClasses {
    pub(crate) fn new(cubes: &[&str], mut classes: Vec<Class>) -> Self {
        classes.sort_unstable_by(|a, b| a.cubes.cmp(&b.cubes));
        InputClasses { cubes: cubes.iter().map(|&cube| cube.into()).collect(), classes }
    }

    /// The name of the input that holds this vector.
    pub(super) fn name_of(&self, vector: &str) -> Option<&str> {
        if vector.len() != self.width() || !is_vector(vector) {
            return None;
        }
        let matching = (0..).zip(&self.cubes).filter(|(_, cube)| covers(cube, vector));
        let matching: Vec<u32> = matching.map(|(index, _)| index).collect();
        let index = self.classes.binary_search_by(|class| class.cubes.cmp(&matching)).ok()?;
        Some(&self.classes[index].least)
    }

    pub(super) fn has_open_bits(&self) -> bool {
        self.cubes.iter().any(|cube| cube.contains('-'))
    }

    fn width(&self) -> usize {
        self.cubes[0].len()
    }
}

/// One vector of each class that these cubes, the rows of several models, tell apart.
///
/// With `0-` in one file and `-0` in another, `00` and `01` are one input of the first, but the
/// second may answer them differently.
pub fn telling_vectors<'a>(cubes: impl Iterator<Item = &'a str>) -> Result<Vec<String>, Message> {
    let mut by_width: BTreeMap<usize, Vec<&str>> = BTreeMap::new();
    cubes.for_each(|cube| by_width.entry(cube.len()).or_default().push(cube));
    let mut vectors = Vec::new();
    for (width, mut cubes) in by_width {
        cubes.sort_unstable();
        cubes.dedup();
        let joint = classes(&cubes, width).ok_or_else(|| {
            format!(
                "together the files are over the limit of {MAX_CLASSES} classes of input vectors"
            )
        })?;
        vectors.extend(joint.into_iter().map(|class| class.least));
    }
    Ok(vectors)
}
