/** A count at the run's scale. */
const scaled = (count, scale) => Math.max(1, Math.round(count * scale));

/** The same, for people. */
const counted = (count, scale) => scaled(count, scale).toLocaleString('en-US');

module.exports = { counted, scaled };
