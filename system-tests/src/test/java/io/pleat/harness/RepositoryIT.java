package io.pleat.harness;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.Status.Code;
import io.pleat.v1.ChangeEvent;
import io.pleat.v1.CreateTagRequest;
import io.pleat.v1.ListCommitsRequest;
import io.pleat.v1.ListCommitsResponse;
import io.pleat.v1.ListFolderRequest;
import io.pleat.v1.ListRefsRequest;
import io.pleat.v1.ListRefsResponse;
import io.pleat.v1.PointInTime;
import io.pleat.v1.RepositoryServiceGrpc;
import io.pleat.v1.StepBackRequest;
import io.pleat.v1.StepBackResponse;
import io.pleat.v1.UpdateBranchRequest;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.extension.ExtendWith;

/** The calls that read a repository's past and move its names. */
@ExtendWith(LocalFleet.Shared.class)
class RepositoryIT {
    private RepositoryServiceGrpc.RepositoryServiceBlockingStub stub;
    private String name;
    private String first;
    private String second;
    private long lastEdit;

    @BeforeEach
    void commitTwice(LocalFleet fleet, TestInfo test) throws Exception {
        stub = RepositoryServiceGrpc.newBlockingStub(fleet.channel);
        name = test.getTestMethod().orElseThrow().getName().toLowerCase(Locale.ROOT);
        try (Editor editor = new Editor(fleet.channel, name)) {
            editor.begin("editor");
            String version = editor.write("src/a", "text").getVersion();
            editor.write("b", "other");
            first = editor.commit().getCommit();
            editor.begin("editor");
            version = editor.type("src/a", version, 0, "x").getVersion();
            lastEdit = editor.type("src/a", version, 1, "yz").getLsn();
            second = editor.commit().getCommit();
        }
    }

    @Test
    void aFolderIsListedByName() {
        ListFolderRequest.Builder request = ListFolderRequest.newBuilder().setName(name);

        assertThat(stub.listFolder(request.build()))
                .toIterable()
                .extracting(response -> response.getEntry().getName() + " "
                        + response.getEntry().getKind())
                .containsExactly("b ENTRY_KIND_FILE", "src ENTRY_KIND_FOLDER");
        Api.fails(
                Code.NOT_FOUND,
                "NOT_FOUND",
                () -> stub.listFolder(request.setPath("b").build()).next());
    }

    @Test
    void commitsAreListedNewestFirstAndByPath() {
        ListCommitsRequest.Builder request = ListCommitsRequest.newBuilder().setName(name);

        assertThat(stub.listCommits(request.build()))
                .toIterable()
                .extracting(ListCommitsResponse::getCommit)
                .containsExactly(second, first);
        assertThat(stub.listCommits(request.setLimit(1).build()))
                .toIterable()
                .flatExtracting(ListCommitsResponse::getParentsList)
                .containsExactly(first);
        assertThat(stub.listCommits(request.setPath("b").build()))
                .toIterable()
                .extracting(ListCommitsResponse::getCommit)
                .containsExactly(first);
    }

    @Test
    void steppingBackGivesEachEditsInverse() {
        StepBackRequest request = StepBackRequest.newBuilder()
                .setName(name)
                .setLsn(lastEdit)
                .setPath("src/a")
                .build();

        assertThat(stub.stepBack(request))
                .toIterable()
                .flatExtracting(StepBackResponse::getChangesList)
                .containsExactly(
                        ChangeEvent.newBuilder()
                                .setRangeStartCharacter(1)
                                .setRangeEndCharacter(3)
                                .build(),
                        ChangeEvent.newBuilder().setRangeEndCharacter(1).build());
    }

    @Test
    void aBranchMovesOnlyFromWhereItsCallerExpectsIt() {
        UpdateBranchRequest.Builder update =
                UpdateBranchRequest.newBuilder().setName(name).setBranch("side");

        stub.updateBranch(update.setRevision(first).build());
        Api.fails(
                Code.ABORTED,
                "CONFLICT",
                () -> stub.updateBranch(update.setRevision("main").build()));
        assertThat(refs().getBranchesMap()).isEqualTo(Map.of("main", second, "side", first));

        stub.updateBranch(update.setExpectedCommit(first).clearRevision().build());
        assertThat(refs().getBranchesMap()).containsOnlyKeys("main");
    }

    @Test
    void aTagNamesOneCommitForGood() {
        CreateTagRequest.Builder tag =
                CreateTagRequest.newBuilder().setName(name).setTag("v1");

        stub.createTag(tag.setRevision(first).build());
        Api.fails(
                Code.ABORTED,
                "CONFLICT",
                () -> stub.createTag(tag.setRevision(second).build()));

        assertThat(refs().getTagsMap()).isEqualTo(Map.of("v1", first));
    }

    private ListRefsResponse refs() {
        return stub.listRefs(ListRefsRequest.newBuilder().setName(name).build());
    }

    @Test
    void anLsnOfZeroIsOutOfRangeAndDisturbsNobody(LocalFleet fleet) throws Exception {
        try (Editor editor = new Editor(fleet.channel, name)) {
            editor.begin("editor");
            String version = editor.write("c", "kept").getVersion();
            PointInTime zero = PointInTime.newBuilder().setLsn(0).build();
            Api.fails(
                    Code.INVALID_ARGUMENT,
                    "OUT_OF_RANGE",
                    () -> stub.stepBack(
                                    StepBackRequest.newBuilder().setName(name).build())
                            .next());
            Api.fails(Code.INVALID_ARGUMENT, "OUT_OF_RANGE", () -> Editor.read(fleet.channel, name, zero, "b"));
            Api.fails(
                    Code.INVALID_ARGUMENT,
                    "OUT_OF_RANGE",
                    () -> stub.listFolder(ListFolderRequest.newBuilder()
                                    .setName(name)
                                    .setAt(zero)
                                    .build())
                            .next());
            editor.type("c", version, 4, "!");
            editor.commit();
        }
        assertThat(Editor.read(fleet.channel, name, "c")).isEqualTo("kept!");
    }

    @Test
    void aBaseVersionThatIsNoneIsNotCalledStale(LocalFleet fleet) throws Exception {
        try (Editor editor = new Editor(fleet.channel, name)) {
            editor.begin("editor");
            assertThat(editor.type("b", "", 0, "x").getErrorMessage()).startsWith("base_version is missing");
            assertThat(editor.type("b", "abc", 0, "x").getErrorReason()).isEqualTo("BAD_CHANGE");
            assertThat(editor.type("b", first, 0, "x").getErrorMessage()).contains("stale");
        }
    }

    @Test
    void refsComeInPagesOfAnySize() {
        for (String ref : List.of("a", "t", "z")) {
            stub.updateBranch(UpdateBranchRequest.newBuilder()
                    .setName(name)
                    .setBranch(ref)
                    .setRevision(first)
                    .build());
            stub.createTag(
                    CreateTagRequest.newBuilder().setName(name).setTag(ref).build());
        }
        for (int size = 1; size <= 8; size++) {
            ListRefsRequest.Builder request =
                    ListRefsRequest.newBuilder().setName(name).setPageSize(size);
            ListRefsResponse.Builder joined = ListRefsResponse.newBuilder();
            int pages = 0;
            do {
                ListRefsResponse page = stub.listRefs(request.build());
                assertThat(page.getBranchesCount() + page.getTagsCount()).isBetween(1, size);
                joined.mergeFrom(page);
                request.setPageToken(page.getNextPageToken());
                pages++;
            } while (!request.getPageToken().isEmpty());
            assertThat(joined.clearNextPageToken().build()).isEqualTo(refs());
            assertThat(pages).isEqualTo((7 + size - 1) / size);
        }
    }
}
