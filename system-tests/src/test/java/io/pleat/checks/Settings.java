package io.pleat.checks;

import com.tngtech.archunit.core.domain.JavaAnnotation;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.domain.JavaType;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Finds the settings that the servers read, by the rules with which Quarkus names them. */
final class Settings {
    private Settings() {}

    static Set<String> of(JavaClasses classes) {
        Set<String> names = new TreeSet<>();
        for (JavaClass type : classes) {
            value(type.getAnnotations(), "ConfigMapping", "prefix").ifPresent(prefix -> addGroup(prefix, type, names));
            type.getFields().forEach(field -> property(field.getAnnotations()).ifPresent(names::add));
            type.getCodeUnits().stream()
                    .flatMap(method -> method.getParameterAnnotations().stream())
                    .forEach(annotations -> property(annotations).ifPresent(names::add));
        }
        return names;
    }

    private static void addGroup(String prefix, JavaClass group, Set<String> names) {
        for (JavaMethod method : group.getAllMethods()) {
            String own = value(method.getAnnotations(), "WithName", "value")
                    .orElse(method.getName().replaceAll("\\p{Lu}", "-$0").toLowerCase(Locale.ROOT));
            JavaType type = method.getReturnType();
            String name = prefix + "." + own + (type.toErasure().isEquivalentTo(Map.class) ? ".*" : "");
            type.getAllInvolvedRawTypes().stream()
                    .filter(part -> part.isInterface() && part.getPackageName().startsWith("io.pleat"))
                    .findFirst()
                    .ifPresentOrElse(inner -> addGroup(name, inner, names), () -> names.add(name));
        }
    }

    private static Optional<String> property(Collection<? extends JavaAnnotation<?>> annotations) {
        return value(annotations, "ConfigProperty", "name");
    }

    private static Optional<String> value(
            Collection<? extends JavaAnnotation<?>> annotations, String annotation, String key) {
        return annotations.stream()
                .filter(found -> found.getRawType().getSimpleName().equals(annotation))
                .flatMap(found -> found.get(key).stream())
                .map(Object::toString)
                .findFirst();
    }
}
