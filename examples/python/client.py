"""Streams a file through Pleat and back, then commits to a repository.

Usage: client.py ADDRESS FILE PACKED RESTORED
"""

import queue
import sys
from collections.abc import Iterator
from typing import BinaryIO

import grpc
from pleat.v1 import codec_pb2, codec_pb2_grpc, repository_pb2, repository_pb2_grpc
from pleat.v1.spritefs_records_pb2 import Identity

PIECE_BYTES = 256 * 1024


def pieces(file: BinaryIO) -> Iterator[bytes]:
    """gRPC pulls a piece only once it has sent the one before, on a thread of its own."""
    while piece := file.read(PIECE_BYTES):
        yield piece


def compress(channel: grpc.Channel, source: str, target: str) -> codec_pb2.Summary:
    codec = codec_pb2_grpc.CodecServiceStub(channel)
    with open(source, "rb") as plain, open(target, "wb") as packed:
        for response in codec.Compress(codec_pb2.CompressRequest(data=piece) for piece in pieces(plain)):
            packed.write(response.data)
    return response.summary


def decompress(channel: grpc.Channel, source: str, target: str) -> None:
    codec = codec_pb2_grpc.CodecServiceStub(channel)
    with open(source, "rb") as packed, open(target, "wb") as plain:
        responses = codec.Decompress(codec_pb2.DecompressRequest(data=piece) for piece in pieces(packed))
        plain.writelines(response.data for response in responses)


def commit_and_read(channel: grpc.Channel, name: str, path: str, text: str) -> str:
    repositories = repository_pb2_grpc.RepositoryServiceStub(channel)
    operations = [
        repository_pb2.TransactRequest(name=name, begin=repository_pb2.BeginOperation()),
        repository_pb2.TransactRequest(write=repository_pb2.WriteOperation(path=path, content=text.encode())),
        repository_pb2.TransactRequest(
            commit=repository_pb2.CommitOperation(message=f"Write {path}", author=Identity(name="Example"))
        ),
    ]
    # A refused operation does not end the call, so send each one only once the one before has been accepted.
    requests: queue.SimpleQueue[repository_pb2.TransactRequest | None] = queue.SimpleQueue()
    responses = repositories.Transact(iter(requests.get, None))
    try:
        for operation in operations:
            requests.put(operation)
            response = next(responses)
            if response.error_reason:
                raise RuntimeError(f"{response.error_reason}: {response.error_message}")
    finally:
        requests.put(None)

    at = repository_pb2.PointInTime(revision=response.commit)
    parts = repositories.ReadFile(repository_pb2.ReadFileRequest(name=name, at=at, path=path))
    return b"".join(part.data for part in parts).decode()


def main() -> None:
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    address, file, packed, restored = sys.argv[1:]
    with grpc.insecure_channel(address) as channel:
        try:
            summary = compress(channel, file, packed)
            print(f"{summary.format}: {summary.bytes_in} -> {summary.bytes_out} bytes")
            decompress(channel, packed, restored)
            print("hello.txt:", commit_and_read(channel, "example", "hello.txt", "Hello from Python"))
        except grpc.RpcError as error:
            sys.exit(f"{error.code().name}: {error.details()}")


if __name__ == "__main__":
    main()
