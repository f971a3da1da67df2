// Packages that take tens of milliseconds to load, and that most runs never need. Only `require` loads a module on
// demand, synchronously, in a way that bundlers follow.
module.exports = {
  ohm: () => require("ohm-js"),
  randexp: () => require("randexp"),
};
