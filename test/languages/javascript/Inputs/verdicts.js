// The oracle of compare.py: prints what acorn says of each file. A file is valid if
// it is a script or a module of ES2022. NODE_PATH must lead to acorn.

const acorn = require("acorn");
const fs = require("fs");
const readline = require("readline");

// Of two errors, the later one is that of the reading which was meant.
function verdict(text) {
  let furthest = null;
  for (const sourceType of ["script", "module"]) {
    try {
      acorn.parse(text, { ecmaVersion: 2022, sourceType, allowHashBang: true });
      return "";
    } catch (error) {
      if (!furthest || error.pos > furthest.pos) furthest = error;
    }
  }
  return JSON.stringify(furthest.message);
}

readline.createInterface({ input: process.stdin }).on("line", (line) => {
  for (const path of line.split("\t")) {
    // Node.js drops a byte-order mark too.
    console.log(verdict(fs.readFileSync(path, "utf8").replace(/^\uFEFF/, "")));
  }
});
