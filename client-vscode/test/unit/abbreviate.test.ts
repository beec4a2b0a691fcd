import assert from 'node:assert/strict';
import { test } from 'node:test';
import { abbreviations } from '../../webview/abbreviate';
import { pick, seededRandom } from '../../webview/overview/anneal';

const shortened = (names: string[], most: number) => names.map(abbreviations(names, most));

test('a long name keeps the end at which it differs from the others', () => {
  const ends = shortened(['connection_closed_by_peer', 'connection_closed_by_host'], 12);
  assert.match(ends.join(' '), /^\S+peer \S+host$/);
  const starts = shortened(['peer_closed_the_connection', 'host_closed_the_connection'], 12);
  assert.match(starts.join(' '), /^peer\S+ host\S+$/);
});

test('names that differ only in the middle keep the middle', () => {
  const names = ['A', 'B'].map((letter) => `the_same_long_head_${letter}_and_the_same_long_tail`);
  assert.match(shortened(names, 10).join(' '), /^…\S*A\S*… …\S*B\S*…$/);
});

test('a short name stays whole, even if it looks like the short form of another', () => {
  const [short = ''] = shortened(['abcdefghijkl'], 6);
  assert.equal(shortened(['abcdefghijkl', short], 6)[1], short);
});

test('different names always stay different, and short', () => {
  const random = seededRandom();
  const pieces = ['a', 'b', 'Closed', '_', '…', '😀', '\n', '\t', ' #2'];
  const name = () => Array.from({ length: random() * 9 }, () => pick(pieces, random)).join('');
  for (let round = 0; round < 300; round++) {
    const names = [...new Set(Array.from({ length: 40 }, name))];
    const most = 4 + (round % 12);
    const short = shortened(names, most);
    assert.equal(new Set(short).size, names.length, JSON.stringify(names));
    for (const text of short)
      assert.ok(Array.from(text.replace(/ #\d+$/, '')).length <= most, text);
  }
});
