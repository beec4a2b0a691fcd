// The machines that several files of scenarios use.

import fs from 'node:fs';

export function fixture(name: string): string {
  return fs.readFileSync(`../fixtures/${name}`, 'utf8');
}

/** Not homing: its two states answer alike. */
export const LOCK = `initial unlocked
unlocked -- turn / click -> locked
unlocked -- knock / thud -> unlocked
locked -- turn / click -> unlocked
locked -- knock / thud -> locked
`;

/** Not homing either. */
export const LAMP_DOT = `digraph lamp {
  __start0 -> dim
  dim -> bright [label="press / click"]
  bright -> dim [label="press / click"]
}
`;

/** Homing, and with a valid test. */
export const SWITCH = `# A switch that can be looked at.
off -- press / click -> on
on -- press / clack -> off
off -- look / dark -> off
on -- look / light -> on

test glance {
  first -- look / dark => off
  first -- look / light => on
}
`;

/** The walkthrough's diagram, which has no action. */
export const ORDER = fs.readFileSync('media/walkthrough/order.mmd', 'utf8');

/** It answers with its state, and wrongly ignores `cancel` once the order is paid. */
export const ORDER_ADAPTER = `state=Open
while read -r input; do
  case $state/$input in
    */reset | Cancelled/reopen) state=Open ;;
    Open/pay | Returned/replace) state=Paid ;;
    Open/cancel) state=Cancelled ;;
    Paid/ship) state=Shipped ;;
    Shipped/return) state=Returned ;;
  esac
  echo $state
done
`;
