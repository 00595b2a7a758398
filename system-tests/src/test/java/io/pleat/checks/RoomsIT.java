package io.pleat.checks;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.conditions.ArchConditions.onlyHaveDependenciesWhere;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every package is a room: small, with one stated job, and using only those that rooms.txt allows. */
class RoomsIT {
    private static final int MOST_CLASSES = 25;

    private static List<String> plan() throws IOException {
        return Checkout.lines(Checkout.ROOT.resolve("system-tests/src/test/rooms.txt"));
    }

    /** The folder of each package that has source. */
    private static Map<String, Path> packages() throws IOException {
        Map<String, Path> packages = new TreeMap<>();
        for (Path module : Checkout.modules(Checkout.ROOT)) {
            Path source = module.resolve("src/main/java");
            for (Path file : Checkout.files(source, ".java")) {
                packages.put(source.relativize(file.getParent()).toString().replace('/', '.'), file.getParent());
            }
        }
        return packages;
    }

    private static void check(FloorPlan plan) {
        classes()
                .should(onlyHaveDependenciesWhere(describe(
                        "rooms.txt allows them",
                        use -> plan.allows(
                                use.getOriginClass(), use.getTargetClass().getBaseComponentType()))))
                .check(BuiltClasses.ALL);
    }

    @Test
    void thePlanListsExactlyThePackagesThatExist() throws IOException {
        assertThat(new FloorPlan(plan()).packages())
                .containsExactlyInAnyOrderElementsOf(packages().keySet());
    }

    @Test
    void noPackageIsCrowded() throws IOException {
        Map<String, Path> packages = packages();

        assertThat(packages)
                .allSatisfy(
                        (name, folder) -> assertThat(folder.toFile().list((in, file) -> file.matches("\\w+\\.java")))
                                .as(name)
                                .hasSizeLessThanOrEqualTo(MOST_CLASSES));
    }

    @Test
    void everyPackageStatesItsJobAndIsNullMarked() throws IOException {
        assertThat(packages().values())
                .allSatisfy(folder -> assertThat(folder.resolve("package-info.java"))
                        .content()
                        .containsPattern("(?s)\\A/\\*\\*\\s.+\\.\\s+\\*/\\s+@NullMarked"));
    }

    @Test
    void everyUseFollowsAnArrow() throws IOException {
        check(new FloorPlan(plan()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            (internal.json:.*) internal.values | $1                   | JsonContainer
            (io.pleat.parcode):.*              | $1                   | io.pleat.parcode.Compression
            (internal.json:.*)                 | $1 internal.query    | could close a circle
            """)
    void aUseWithoutAnArrowIsFoundAndSoIsACircle(String pattern, String replacement, String expected)
            throws IOException {
        List<String> changed = plan().stream()
                .map(line -> line.replaceAll(pattern, replacement))
                .toList();

        assertThatThrownBy(() -> check(new FloorPlan(changed))).hasMessageContaining(expected);
    }
}
