package io.pleat.harness;

import static org.assertj.core.api.Assertions.assertThat;

import io.pleat.core.Workspace;
import io.pleat.core.testing.Data;
import io.pleat.spritefs.Content;
import io.pleat.spritefs.Hash;
import io.pleat.spritefs.Person;
import io.pleat.spritefs.Repository;
import io.pleat.spritefs.Steps;
import io.pleat.spritefs.Transaction;
import io.pleat.spritefs.Undo;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EditTracesIT {
    @ParameterizedTest
    @ValueSource(strings = {"sveltecomponent", "seph-blog1", "automerge-paper"})
    void aRealSessionReplaysReopensAndUndoes(String name, @TempDir Path folder) throws IOException {
        EditTrace trace = EditTrace.read(Data.corpus("edits/" + name + ".json.gz"));
        Map<Long, String> samples = new HashMap<>();
        long lastLsn;
        try (Repository repository = Repository.create(folder, List.of(), null, new Workspace())) {
            Transaction transaction = repository.begin("main", "editor");
            Hash version = transaction.write("f", Content.EMPTY, false);
            for (int i = 0; i < trace.changes().size(); i++) {
                version = transaction.edit("f", version, List.of(trace.changes().get(i)));
                if (trace.samples().containsKey(i)) {
                    samples.put(transaction.sync(), trace.samples().get(i));
                }
            }
            lastLsn = transaction.sync();
            transaction.commit(new Person("a", "", 1), name, List.of());
            assertThat(repository.view("main").read("f").text()).contains(trace.endContent());
        }
        try (Repository repository = Repository.open(folder, null, new Workspace())) {
            assertThat(repository.view("main").read("f").text()).contains(trace.endContent());
            for (Map.Entry<Long, String> sample : samples.entrySet()) {
                assertThat(repository.viewAt(sample.getKey()).read("f").text()).contains(sample.getValue());
            }
            Transaction undoing = repository.begin("main", "editor");
            Hash version = undoing.view().find("f").orElseThrow().version();
            Steps<Undo> steps = repository.stepBack(lastLsn, "f");
            for (Undo undo; (undo = steps.next()) != null; ) {
                version = undoing.edit("f", version, undo.changes());
            }
            assertThat(undoing.view().read("f")).isEqualTo(Content.EMPTY);
            undoing.commit(new Person("a", "", 1), "undo", List.of());
        }
    }
}
