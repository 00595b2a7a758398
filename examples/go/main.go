// Client streams a file through Pleat and back, then counts its repeated blocks.
//
// Usage: client ADDRESS FILE PACKED RESTORED
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"

	"golang.org/x/sync/errgroup"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"

	pb "pleat.example/client/gen/pleat/v1"
)

const pieceBytes = 256 << 10

// exchange sends a file in pieces while it receives. Send blocks while the server is behind.
func exchange[Req, Res any](
	ctx context.Context,
	method func(context.Context, ...grpc.CallOption) (grpc.BidiStreamingClient[Req, Res], error),
	source string,
	request func([]byte) *Req,
	handle func(*Res) error,
) error {
	file, err := os.Open(source)
	if err != nil {
		return err
	}
	defer file.Close()

	// If either half fails, the group cancels the call.
	group, ctx := errgroup.WithContext(ctx)
	stream, err := method(ctx)
	if err != nil {
		return err
	}
	group.Go(func() error {
		for {
			piece := make([]byte, pieceBytes)
			n, err := file.Read(piece)
			if err == io.EOF {
				return stream.CloseSend()
			} else if err != nil {
				return err
			}
			if err := stream.Send(request(piece[:n])); err == io.EOF {
				return nil // The call has ended, and Recv says why.
			} else if err != nil {
				return err
			}
		}
	})
	group.Go(func() error {
		for {
			response, err := stream.Recv()
			if err == io.EOF {
				return nil
			} else if err != nil {
				return err
			}
			if err := handle(response); err != nil {
				return err
			}
		}
	})
	return group.Wait()
}

func compress(ctx context.Context, codec pb.CodecServiceClient, source, target string) error {
	out, err := os.Create(target)
	if err != nil {
		return err
	}
	err = exchange(ctx, codec.Compress, source,
		func(piece []byte) *pb.CompressRequest { return &pb.CompressRequest{Data: piece} },
		func(response *pb.CompressResponse) error {
			if s := response.Summary; s != nil {
				fmt.Printf("%s: %d -> %d bytes\n", s.Format, s.BytesIn, s.BytesOut)
			}
			_, err := out.Write(response.Data)
			return err
		})
	return errors.Join(err, out.Close())
}

func decompress(ctx context.Context, codec pb.CodecServiceClient, source, target string) error {
	out, err := os.Create(target)
	if err != nil {
		return err
	}
	err = exchange(ctx, codec.Decompress, source,
		func(piece []byte) *pb.DecompressRequest { return &pb.DecompressRequest{Data: piece} },
		func(response *pb.DecompressResponse) error {
			_, err := out.Write(response.Data)
			return err
		})
	return errors.Join(err, out.Close())
}

func repeatedBytes(ctx context.Context, dedup pb.DedupServiceClient, source string) (total int64, err error) {
	err = exchange(ctx, dedup.ListChunks, source,
		func(piece []byte) *pb.ListChunksRequest { return &pb.ListChunksRequest{Data: piece} },
		func(response *pb.ListChunksResponse) error {
			for _, chunk := range response.Chunks {
				if !chunk.IsNew {
					total += int64(chunk.Length)
				}
			}
			return nil
		})
	return total, err
}

func run(ctx context.Context, address, file, packed, restored string) error {
	conn, err := grpc.NewClient(address, grpc.WithTransportCredentials(insecure.NewCredentials()))
	if err != nil {
		return err
	}
	defer conn.Close()

	codec := pb.NewCodecServiceClient(conn)
	if err := compress(ctx, codec, file, packed); err != nil {
		return err
	}
	if err := decompress(ctx, codec, packed, restored); err != nil {
		return err
	}
	repeated, err := repeatedBytes(ctx, pb.NewDedupServiceClient(conn), file)
	if err != nil {
		return err
	}
	fmt.Println("bytes in repeated blocks:", repeated)
	return nil
}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 5 {
		log.Fatal("usage: client ADDRESS FILE PACKED RESTORED")
	}
	if err := run(context.Background(), os.Args[1], os.Args[2], os.Args[3], os.Args[4]); err != nil {
		log.Fatal(err)
	}
}
