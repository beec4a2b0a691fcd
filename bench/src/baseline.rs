//! The textbook all-pairs check, on one thread: a backward sweep with a counter per pair and input.

use std::time::Instant;

use crate::family::Row;

const UNDEFINED: u32 = u32::MAX;

pub(crate) struct Baseline {
    pub(crate) non_homing_pairs: usize,
    pub(crate) max_pair_height: u32,
    /// Without reading or parsing any text.
    pub(crate) seconds: f64,
}

pub(crate) fn run(rows: &[Row]) -> Baseline {
    let [states, inputs, outputs] =
        [0, 1, 2].map(|column| rows.iter().map(|row| row[column] as usize + 1).max().unwrap_or(0));
    let start = Instant::now();
    let mut next = vec![UNDEFINED; states * inputs * outputs];
    let mut before = vec![Vec::new(); states * inputs * outputs];
    for &[source, input, output, target] in rows {
        let cell =
            |state: u32| (state as usize * inputs + input as usize) * outputs + output as usize;
        next[cell(source)] = target;
        before[cell(target)].push(source);
    }
    let (non_homing_pairs, max_pair_height) = sweep(states, inputs, outputs, &next, &before);
    Baseline { non_homing_pairs, max_pair_height, seconds: start.elapsed().as_secs_f64() }
}

fn sweep(
    states: usize,
    inputs: usize,
    outputs: usize,
    next: &[u32],
    before: &[Vec<u32>],
) -> (usize, u32) {
    let index = |a: usize, b: usize| a.max(b) * (a.max(b) - 1) / 2 + a.min(b);
    let pairs = states * (states - 1) / 2;
    let (mut open, mut heights, mut queue) =
        (vec![0u8; pairs * inputs], vec![0u32; pairs], Vec::new());
    for a in 1..states {
        for b in 0..a {
            let pair = index(a, b);
            for input in 0..inputs {
                let (first, second) = (
                    &next[(a * inputs + input) * outputs..][..outputs],
                    &next[(b * inputs + input) * outputs..][..outputs],
                );
                let edges = first
                    .iter()
                    .zip(second)
                    .filter(|&(&x, &y)| x != UNDEFINED && y != UNDEFINED && x != y);
                open[pair * inputs + input] = edges.count() as u8;
                if open[pair * inputs + input] == 0 {
                    heights[pair] = 1;
                    queue.push((a as u32, b as u32));
                    break;
                }
            }
        }
    }
    let mut head = 0;
    while head < queue.len() && queue.len() < pairs {
        let (a, b) = (queue[head].0 as usize, queue[head].1 as usize);
        head += 1;
        let height = heights[index(a, b)];
        for label in 0..inputs * outputs {
            for &x in &before[a * inputs * outputs + label] {
                for &y in &before[b * inputs * outputs + label] {
                    let pair = index(x as usize, y as usize);
                    if heights[pair] == 0 {
                        open[pair * inputs + label / outputs] -= 1;
                        if open[pair * inputs + label / outputs] == 0 {
                            heights[pair] = height + 1;
                            queue.push((x, y));
                        }
                    }
                }
            }
        }
    }
    (pairs - queue.len(), heights.into_iter().max().unwrap_or(0))
}
