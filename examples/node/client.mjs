// Streams a file through Pleat and back, then compresses a live log line by line.
// Usage: node client.mjs ADDRESS FILE PACKED RESTORED
import { createReadStream, createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";
import grpc from "@grpc/grpc-js";
import protoLoader from "@grpc/proto-loader";

const definition = await protoLoader.load(["pleat/v1/codec.proto", "pleat/v1/logstream.proto"], {
  includeDirs: [fileURLToPath(new URL("../../proto/src/main/proto", import.meta.url))],
  longs: Number,
  defaults: true,
});
const { CodecService, LogstreamService } = grpc.loadPackageDefinition(definition).pleat.v1;

// A call is a duplex stream, so the pipeline holds each stage back while the next is behind.
async function transfer(call, source, target) {
  let summary;
  await pipeline(
    createReadStream(source, { highWaterMark: 256 * 1024 }),
    async function* (pieces) {
      for await (const data of pieces) yield { data };
    },
    call,
    async function* (responses) {
      for await (const response of responses) {
        summary = response.summary;
        yield response.data;
      }
    },
    createWriteStream(target),
  ).finally(() => call.cancel());
  return summary;
}

// Each line is answered before the next is sent. The answers, end to end, are a .ez file.
async function encodeLines(logs, lines) {
  const call = logs.encodeLog();
  const responses = call[Symbol.asyncIterator]();
  for (const line of lines) {
    call.write({ data: Buffer.from(line) });
    const { value } = await responses.next();
    console.log(`log line: ${line.length} -> ${value.data.length} bytes`);
  }
  call.end();
  await responses.next(); // Throws unless the call ends with OK.
}

if (process.argv.length !== 6) {
  console.error("usage: node client.mjs ADDRESS FILE PACKED RESTORED");
  process.exit(2);
}
const [address, file, packed, restored] = process.argv.slice(2);
const codec = new CodecService(address, grpc.credentials.createInsecure());
const logs = new LogstreamService(address, grpc.credentials.createInsecure());
try {
  const summary = await transfer(codec.compress(), file, packed);
  console.log(`${summary.format}: ${summary.bytesIn} -> ${summary.bytesOut} bytes`);
  await transfer(codec.decompress(), packed, restored);
  await encodeLines(logs, ["GET /orders/1 answered 200 in 3 ms\n", "GET /orders/2 answered 200 in 3 ms\n"]);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  codec.close();
  logs.close();
}
