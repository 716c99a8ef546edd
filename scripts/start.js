/** `npm start`: installs what is missing, builds, and runs the arguments or else a first example. */
import { CLI, installIfNeeded, node } from "./project.js";

installIfNeeded();
if (node(["scripts/build.js"]) !== 0) process.exit(1);

// Paths in the arguments are relative to where npm was called.
const flitwork = (args) => node([CLI, ...args], { cwd: process.env.INIT_CWD ?? process.cwd() });
if (process.argv.length > 2) process.exit(flitwork(process.argv.slice(2)));

for (const command of ["asm mesh --listing", "run mesh"]) {
  console.log(`$ flitwork ${command}\n`);
  if (flitwork(command.split(" ")) !== 0) process.exit(1);
  console.log();
}
console.log(`Next, try:
  npm start -- route mesh 0 63 --trace     follow one packet, instruction by instruction
  npm start -- run torus --load 0.2        another network, at a load of your own
  npm start -- verify mesh                 prove that the program delivers, and cannot deadlock
  npm start -- new mesh mine.rasm          start a routing program
  npm start -- --help

The guide begins at docs/guide/1-install.md.`);
