// Writes the parser that Kaitai Struct makes of spritefs.ksy into a folder.
// Usage: node generate.mjs LANGUAGE FOLDER, where LANGUAGE is one of Kaitai's, such as java or javascript
import fs from "node:fs";
import path from "node:path";
import compiler from "kaitai-struct-compiler";
import YAML from "yaml";

const [language, folder] = process.argv.slice(2);
if (!compiler.languages.includes(language) || !folder) {
  console.error(`usage: node generate.mjs ${compiler.languages.join("|")} FOLDER`);
  process.exit(2);
}

const definition = fs.readFileSync(new URL("../../formats/spritefs/spritefs.ksy", import.meta.url), "utf8");
const sources = await compiler.compile(language, YAML.parse(definition), null, false).catch((error) => {
  // The compiler's errors show their message only as a string.
  throw new Error(String(error));
});
for (const [name, source] of Object.entries(sources)) {
  const file = path.join(folder, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, source);
}
