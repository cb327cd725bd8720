// Prints the text that @gutenye/ocr-node finds in each file, as one JSON string a line.
import Ocr from "@gutenye/ocr-node";

const ocr = await Ocr.create();
for (const path of process.argv.slice(2)) {
  const lines = await ocr.detect(path);
  console.log(JSON.stringify(lines.map(({ text }) => text).join("\n")));
}
