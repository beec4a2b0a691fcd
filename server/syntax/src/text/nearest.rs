//! Finding a word among others, or the one that was probably meant.

/// Edit distance costs the product of two lengths, so longer names are compared by case alone.
const LONGEST_COMPARED: usize = 100;

/// Whether `word` is one of the `words`, which are parted by spaces.
pub(crate) fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// The first of the candidates nearest to `name`, if a slip of the fingers could explain it.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = name.chars().count();
    // One slip in three characters is allowed. The bound then falls to the best distance so far.
    let mut too_far = length.div_ceil(3).max(1) + 1;
    let mut best = None;
    for candidate in candidates.into_iter().filter(|&candidate| candidate != name) {
        if folded(candidate).eq(folded(name)) {
            return Some(candidate);
        }
        let other_length = || candidate.chars().take(length + too_far).count();
        if too_far == 1 || length > LONGEST_COMPARED || length.abs_diff(other_length()) >= too_far {
            continue;
        }
        let distance = strsim::osa_distance(name, candidate);
        if distance < too_far {
            (best, too_far) = (Some(candidate), distance);
        }
    }
    best
}

fn folded(name: &str) -> impl Iterator<Item = char> {
    name.chars().flat_map(char::to_lowercase)
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn slips_are_found_and_strangers_are_not() {
        let names = ["closed", "opens", "open", "OPNE"];
        assert_eq!(nearest("clsoed", names), Some("closed"));
        assert_eq!(nearest("ope", names), Some("open"));
        assert_eq!(nearest("opne", names), Some("OPNE"));
        assert_eq!(nearest("locked_out", names), None);
    }
}
