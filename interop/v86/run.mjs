// The real v86 saves states, Pleat packs and restores them, and v86 goes on from one of them.
// Usage: node run.mjs PLEAT
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { V86 } from "v86";

// The whole guest: it adds each byte from the serial port to a sum in memory, and answers with the sum.
const guest = [
  [0xba, 0xfd, 0x03], // wait: mov dx, line status
  [0xec], //                in al, dx
  [0xa8, 0x01], //          test al, data ready
  [0x74, 0xf8], //          jz wait
  [0xba, 0xf8, 0x03], //    mov dx, data
  [0xec], //                in al, dx
  [0x02, 0x06, 0x00, 0x05], // add al, [0x500]
  [0xa2, 0x00, 0x05], //    mov [0x500], al
  [0xee], //                out dx, al
  [0xeb, 0xea], //          jmp wait
].flat();

async function boot() {
  const rom = new Uint8Array(0x10000);
  rom.set(guest);
  rom.set([0xea, 0x00, 0x00, 0x00, 0xf0], 0xfff0); // The reset vector jumps to the start of the ROM.
  const emulator = new V86({
    wasm_path: path.join(path.dirname(createRequire(import.meta.url).resolve("v86")), "v86.wasm"),
    bios: { buffer: rom.buffer },
    memory_size: 16 << 20,
    hda: { buffer: new ArrayBuffer(1 << 20) }, // Without a disk or a real BIOS, v86 cannot restore its IDE controller.
    autostart: true,
  });
  await new Promise((resolve) => emulator.add_listener("emulator-started", resolve));
  return emulator;
}

function add(emulator, number) {
  return new Promise((resolve) => {
    emulator.add_listener("serial0-output-byte", resolve);
    emulator.serial0_send(String.fromCharCode(number));
  });
}

const pleat = (...args) => execFileSync(process.argv[2], args, { stdio: "inherit" });
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "pleat-v86-"));
const file = (name) => path.join(folder, name);
process.on("exit", () => fs.rmSync(folder, { recursive: true }));
setTimeout(() => assert.fail("the guest did not answer"), 120_000);

const first = await boot();
for (const number of [1, 2, 3]) {
  await add(first, 10 * number);
  fs.writeFileSync(file(`${number}.bin`), new Uint8Array(await first.save_state()));
}
await first.destroy();

pleat("savestream", "encode", file("1.bin"), file("2.bin"), file("s.savestream.zst"));
pleat("savestream", "append", file("s.savestream.zst"), file("3.bin"));
pleat("savestream", "decode", file("s.savestream.zst"), folder);
const restored = [0, 1, 2].map((index) => fs.readFileSync(file(`state_000${index}.bin`)));
for (const [index, state] of restored.entries()) {
  assert.ok(state.equals(fs.readFileSync(file(`${index + 1}.bin`))), `state ${index} changed`);
}

const second = await boot();
await second.restore_state(new Uint8Array(restored[1]).buffer);
assert.equal(await add(second, 7), 10 + 20 + 7);
console.log("v86 ran on from a state that went through Pleat");
process.exit(0);
