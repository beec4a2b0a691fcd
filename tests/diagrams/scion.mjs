// Runs `homing test` on random charts, with the SCXML interpreter SCION as the system.
//
//     node scion.mjs HOMING COUNT [wrong]
//
// It writes each chart to the current folder, and prints a line of JSON for it. With `wrong`, SCION
// gets the chart with its entry and exit actions exchanged.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { text as readAll } from "node:stream/consumers";
import { promisify } from "node:util";
import { createContext } from "node:vm";

import scxml from "@scion-scxml/scxml";

import { chart, dice } from "./charts.mjs";

const [homing, count, wrong] = process.argv.slice(2);

// Loading SCION takes far longer than a test, so the adapter only relays lines to this process.
const RELAY = 'while read -r line; do echo "$line" >&3; read -r line <&3; echo "$line"; done';

/** A function that answers each line of the tester. Every reset draws new data. */
async function system(text, seed) {
  const compiled = await promisify(scxml.documentStringToModel)("chart.scxml", text);
  const context = createContext({ roll: dice(seed) });
  const model = await promisify((done) => compiled.prepare(done, context))();
  let interpreter, outputs, sent;
  const options = {
    console: { log: (label) => label !== "quiet" && outputs.push(label) },
    customSend(event, { delay }) {
      // No time passes here. The tester sends a timer's event itself.
      if (delay > 0) return;
      if (event.target === "#_internal") this.raise(event);
      else if (event.target) outputs.push(event.name);
      else sent.push(event);
    },
  };
  const answer = (line) => {
    [outputs, sent] = [[], []];
    if (line === "reset") {
      interpreter = new scxml.core.Statechart(model, { ...options });
      interpreter.on("onError", (error) => outputs.push(JSON.stringify(error)));
      interpreter.start();
    } else {
      sent.push({ name: line });
    }
    while (sent.length > 0 && !interpreter.isFinal()) interpreter.gen(sent.shift());
    return line === "reset" ? "ok" : outputs.join("; ") || "-";
  };
  answer("reset");
  return answer;
}

for (let seed = 0; seed < Number(count); seed++) {
  const [file, text] = [`${seed}.scxml`, chart(seed)];
  writeFileSync(file, text);
  const exchange = (name) => (name === "onentry" ? "onexit" : "onentry");
  const answer = await system(wrong ? text.replace(/onentry|onexit/g, exchange) : text, seed);
  const flags = ["--reset", "reset", "--steps", "300", "--format", "json"];
  const tester = spawn(homing, ["test", file, ...flags, "--", "sh", "-c", RELAY], {
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  const [, stdout, stderr, relay] = tester.stdio;
  createInterface(relay).on("line", (line) => relay.write(`${answer(line)}\n`));
  const [printed, complaint] = await Promise.all([readAll(stdout), readAll(stderr), once(tester, "close")]);
  const report = JSON.parse(printed || "{}");
  console.log(JSON.stringify({ file, result: "refused", ...report, missed: undefined, complaint }));
}
