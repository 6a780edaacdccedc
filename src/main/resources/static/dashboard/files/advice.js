/** The labels of the fields that stand for a file's parameters. */
export const LABELS = {
  source: "Exported by",
  armColumn: "Arm column",
  lossColumn: "Loss column",
  where: "Keep the rows where",
  failedWhen: "A call failed when",
  failureLoss: "Loss of a failure",
  timeColumn: "Time column",
  startColumn: "Start column",
  endColumn: "End column",
  countColumn: "Column of counts",
  lossUnit: "The file's losses are in",
  durationUnit: "Convert times to",
  layout: "Layout",
  emptyLoss: "Loss of a row with none",
  unknownArms: "Unknown arms",
  decimal: "Decimal mark",
  charset: "Encoding",
  sheet: "Sheet",
  segmentColumn: "Segment column",
  dateOrder: "Dates",
};

const BY_NAME = new Map(Object.entries(LABELS));
const QUERY = new RegExp(`(\\b(?:[Aa]dd|[Uu]se) )?\\b((?:${[...BY_NAME.keys()].join("|")})=\\S*[^\\s.,;])`, "g");

/**
 * The service advises parameters for an address. Here the reader has fields in their place.
 * @param {string} advice
 */
export const inWordsOfTheForm = (advice) =>
  advice.replace(QUERY, (_, verb, query) => {
    const choices = [...new URLSearchParams(query)].map(([name, value]) => `“${BY_NAME.get(name) ?? name}: ${value}”`);
    return (verb ? (/^[AU]/.test(verb) ? "Choose " : "choose ") : "") + choices.join(" and ");
  });
