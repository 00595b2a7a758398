package io.pleat.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.Status.Code;
import io.pleat.core.testing.Data;
import io.pleat.v1.AppendRecordsRequest;
import io.pleat.v1.BeginTx;
import io.pleat.v1.CommitOperation;
import io.pleat.v1.CustomBody;
import io.pleat.v1.CustomValue;
import io.pleat.v1.DecodeRecordsRequest;
import io.pleat.v1.EncodeRecordsRequest;
import io.pleat.v1.EncodeRecordsResponse;
import io.pleat.v1.FieldDefinition;
import io.pleat.v1.FollowRecordsRequest;
import io.pleat.v1.ListUnsavedRequest;
import io.pleat.v1.LockOperation;
import io.pleat.v1.PointInTime;
import io.pleat.v1.ReadRecordsRequest;
import io.pleat.v1.ReadRecordsResponse;
import io.pleat.v1.RecordStreamKind;
import io.pleat.v1.RecordsOptions;
import io.pleat.v1.RegisterTypeRequest;
import io.pleat.v1.RepositoryServiceGrpc;
import io.pleat.v1.SpritefsServiceGrpc;
import io.pleat.v1.StreamRecord;
import io.pleat.v1.TrainDictionaryRequest;
import io.pleat.v1.TransactRequest;
import io.pleat.v1.TypeRegistration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(LocalFleet.Shared.class)
class SpritefsIT {
    private static final RecordStreamKind FORWARD = RecordStreamKind.RECORD_STREAM_KIND_FORWARD;

    @Test
    void aRecordStreamIsRoutedByItsContent(LocalFleet fleet) throws Exception {
        assertThat(Api.roundTrip(fleet.channel, "", Data.vector("spritefs", "sample.fwd"))
                        .getFormat())
                .isEqualTo("spritefs");
    }

    @ParameterizedTest
    @CsvSource({"sample.hist,HISTORY", "sample.fwd,FORWARD", "sample.bwd,BACKWARD"})
    void everyRecordOfTheVectorsSurvivesAsAMessage(String name, String kind, LocalFleet fleet) throws Exception {
        RecordsOptions options = RecordsOptions.newBuilder()
                .setKind(RecordStreamKind.valueOf("RECORD_STREAM_KIND_" + kind))
                .build();
        List<StreamRecord> records = decode(fleet, options, Data.vector("spritefs", name));
        assertThat(records).hasSize((int) new String(Data.vector("spritefs", name + ".jsonl"), UTF_8)
                .lines()
                .count());
        EncodeRecordsRequest request = EncodeRecordsRequest.newBuilder()
                .setOptions(options)
                .addAllRecords(records)
                .build();
        byte[] again = Calls.join(
                Calls.exchange(fleet.channel, SpritefsServiceGrpc.getEncodeRecordsMethod(), List.of(request)),
                EncodeRecordsResponse::getData);
        assertThat(decode(fleet, options, again)).isEqualTo(records);
    }

    @Test
    void appendsAreFollowedLiveAndReadBackward(LocalFleet fleet) throws Exception {
        assertThat(append(fleet, "events", 1)).isEqualTo(1);
        var follow = Calls.open(fleet.channel, SpritefsServiceGrpc.getFollowRecordsMethod());
        Calls.sendAll(
                follow,
                List.of(FollowRecordsRequest.newBuilder()
                                .setName("events")
                                .setKind(FORWARD)
                                .setFromLsn(2)
                                .build())
                        .iterator());
        append(fleet, "events", 2);
        assertThat(follow.read().getRecords(0).getBeginTx().getTxId()).isEqualTo(2);
        follow.cancel("enough", null);
        ReadRecordsRequest backward = ReadRecordsRequest.newBuilder()
                .setName("events")
                .setKind(FORWARD)
                .setBackward(true)
                .build();
        assertThat(Calls.exchange(fleet.channel, SpritefsServiceGrpc.getReadRecordsMethod(), List.of(backward)))
                .flatExtracting(ReadRecordsResponse::getRecordsList)
                .extracting(StreamRecord::getLsn)
                .containsExactly(2L, 1L);
    }

    @Test
    void aRegisteredTypeIsCheckedAndGetsADictionary(LocalFleet fleet) throws Exception {
        var stub = SpritefsServiceGrpc.newBlockingStub(fleet.channel);
        TypeRegistration.Builder type = TypeRegistration.newBuilder()
                .setRecordType(200)
                .setName("note")
                .addFields(FieldDefinition.newBuilder().setName("text").setKind("string"));
        stub.registerType(RegisterTypeRequest.newBuilder()
                .setName("typed")
                .setKind(FORWARD)
                .setType(type)
                .build());
        TrainDictionaryRequest.Builder training = TrainDictionaryRequest.newBuilder()
                .setName("typed")
                .setKind(FORWARD)
                .setRecordType(200);
        IntStream.range(0, 200).forEach(number -> training.addSamples(note("text", number)));

        assertThat(stub.trainDictionary(training.build()).getDictionaryBytes()).isPositive();
        Api.fails(Code.INVALID_ARGUMENT, "SCHEMA_MISMATCH", () -> append(fleet, "typed", note("title", 1)));
        long lsn = append(fleet, "typed", note("text", 500));

        StreamRecord read = stub.readRecords(ReadRecordsRequest.newBuilder()
                        .setName("typed")
                        .setKind(FORWARD)
                        .setFromLsn(lsn)
                        .build())
                .next()
                .getRecords(0);
        assertThat(read.getCustom()).isEqualTo(note("text", 500).getCustom());
        assertThat(read.getFlags())
                .as("compressed, as only a dictionary can make so short a text")
                .isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "..", "../x", "a/b", "/x"})
    void aNameCannotLeaveTheDataFolder(String name, LocalFleet fleet) {
        Api.fails(Code.INVALID_ARGUMENT, "BAD_REQUEST", () -> append(fleet, name, 1));
    }

    @Test
    void aDisconnectFreesLocksAndKeepsUnsavedWork(LocalFleet fleet) throws Exception {
        try (Editor first = new Editor(fleet.channel, "notes");
                Editor second = new Editor(fleet.channel, "notes")) {
            first.begin("first");
            String version = first.write("f", "a😀b").getVersion();
            first.commit();
            first.begin("first");
            first.send(TransactRequest.newBuilder()
                    .setLock(LockOperation.newBuilder()
                            .setPath("f")
                            .setEndLine(1)
                            .setTimeoutMs(600_000)));
            assertThat(first.type("f", version, 2, "x").getErrorReason()).isEqualTo("BAD_CHANGE");
            long lsn = first.type("f", version, 3, "x").getLsn();
            second.begin("second");
            assertThat(second.type("f", version, 0, "y").getErrorMessage()).contains("first");
            first.close();
            ListUnsavedRequest unsaved =
                    ListUnsavedRequest.newBuilder().setName("notes").build();
            Await.until(
                    "the rollback",
                    () -> RepositoryServiceGrpc.newBlockingStub(fleet.channel)
                            .listUnsaved(unsaved)
                            .hasNext());
            assertThat(second.type("f", version, 0, "y").getErrorReason()).isEmpty();
            TransactRequest.Builder strict = TransactRequest.newBuilder()
                    .setCommit(CommitOperation.newBuilder().setAllOrNothing(true));
            assertThat(second.send(strict).getErrorReason()).isEqualTo("CONFLICT");
            second.commit();
            assertThat(Editor.read(fleet.channel, "notes", "f")).isEqualTo("ya😀b");
            assertThat(Editor.read(
                            fleet.channel,
                            "notes",
                            PointInTime.newBuilder().setLsn(lsn).build(),
                            "f"))
                    .isEqualTo("a😀xb");
        }
        Api.fails(Code.NOT_FOUND, "NOT_FOUND", () -> Editor.read(fleet.channel, "absent", "f"));
    }

    private static List<StreamRecord> decode(LocalFleet fleet, RecordsOptions options, byte[] stream) throws Exception {
        List<DecodeRecordsRequest> requests = Calls.chunks(
                stream,
                100,
                data -> DecodeRecordsRequest.newBuilder()
                        .setOptions(options)
                        .setData(data)
                        .build());
        return Calls.exchange(fleet.channel, SpritefsServiceGrpc.getDecodeRecordsMethod(), requests).stream()
                .flatMap(response -> response.getRecordsList().stream())
                .toList();
    }

    private static StreamRecord note(String field, int number) {
        CustomValue text = CustomValue.newBuilder()
                .setText(number + ": the quick brown fox jumps over a lazy dog")
                .build();
        return StreamRecord.newBuilder()
                .setCustom(CustomBody.newBuilder().setRecordType(200).putFields(field, text))
                .build();
    }

    private static long append(LocalFleet fleet, String name, long id) throws Exception {
        return append(
                fleet,
                name,
                StreamRecord.newBuilder()
                        .setBeginTx(BeginTx.newBuilder().setTxId(id))
                        .build());
    }

    private static long append(LocalFleet fleet, String name, StreamRecord record) throws Exception {
        AppendRecordsRequest request = AppendRecordsRequest.newBuilder()
                .setName(name)
                .setKind(FORWARD)
                .addRecords(record)
                .build();
        return Calls.exchange(fleet.channel, SpritefsServiceGrpc.getAppendRecordsMethod(), List.of(request))
                .get(0)
                .getLastLsn();
    }
}
