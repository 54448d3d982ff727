// Compiles a .ksy file for several languages. Then reads each line of a file, a type's name and
// bytes in hex, with the JavaScript parser, and prints its values by their paths as a line of JSON.
// Where the parser stops, the line has only an `error`.
const fs = require("fs");
const compiler = require("kaitai-struct-compiler");
const { KaitaiStream } = require("kaitai-struct");
const yaml = require("js-yaml");

function flatten(value, path, values) {
  if (value === undefined || value instanceof KaitaiStream) return values;
  const leaf = (value) => Object.assign(values, { [path.toLowerCase()]: value });
  if (value instanceof Uint8Array) return leaf({ hex: Buffer.from(value).toString("hex") });
  // JSON has no infinities, and its readers may round a fraction.
  if (typeof value === "number" && !Number.isSafeInteger(value)) return leaf(String(value));
  if (typeof value !== "object") return leaf(value);
  const instances = Array.isArray(value) ? [] : Object.getOwnPropertyNames(Object.getPrototypeOf(value));
  for (const key of [...Object.keys(value), ...instances]) {
    if (key.startsWith("_") || key === "constructor") continue;
    try {
      flatten(value[key], path + key, values);
    } catch (error) {
      // An overlay need not suit the bytes under it.
      values[(path + key).toLowerCase()] = { error: String(error) };
    }
  }
  return values;
}

async function main(description, input) {
  const ksy = yaml.load(fs.readFileSync(description, "utf8"));
  for (const language of ["python", "java", "cpp_stl"]) await compiler.compile(language, ksy, null, false);
  const [source] = Object.values(await compiler.compile("javascript", ksy, null, false));
  const exported = {};
  new Function("exports", "require", "module", source)(exported, require, { exports: exported });
  const [Root] = Object.values(exported);
  for (const line of fs.readFileSync(input, "utf8").split("\n").filter(Boolean)) {
    const [type, hex] = line.split(" ");
    const stream = new KaitaiStream(Uint8Array.from(Buffer.from(hex, "hex")).buffer);
    try {
      console.log(JSON.stringify(flatten(new (type ? Root[type] : Root)(stream), "", {})));
    } catch (error) {
      console.log(JSON.stringify({ error: String(error) }));
    }
  }
}

main(...process.argv.slice(2)).catch((error) => {
  console.error(String(error));
  process.exit(1);
});
