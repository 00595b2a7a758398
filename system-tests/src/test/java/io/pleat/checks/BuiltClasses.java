package io.pleat.checks;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.io.UncheckedIOException;

/** The classes of every module that has been built, without the generated stubs. They are read once. */
final class BuiltClasses {
    static final JavaClasses ALL = read();

    private BuiltClasses() {}

    private static JavaClasses read() {
        ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
        try {
            return new ClassFileImporter()
                    .withImportOption(place -> !place.contains("/io/pleat/v1/") && !place.contains("/jmh_generated/"))
                    .importPaths(Checkout.modules(Checkout.ROOT).stream()
                            .map(Checkout::classes)
                            .toList());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
