package io.pleat.checks;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import javassist.bytecode.ClassFile;
import javassist.bytecode.ConstPool;
import javassist.bytecode.ExceptionsAttribute;
import javassist.bytecode.FieldInfo;
import javassist.bytecode.MethodInfo;
import javassist.bytecode.SignatureAttribute;

/** Turns an {@link ApiListing} into a jar of classes without code, since japicmp compares only jars. */
final class ApiJar {
    private ApiJar() {}

    static void write(List<String> listing, Path jar) throws IOException {
        List<ClassFile> classes = new ArrayList<>();
        for (String line : listing) {
            List<String> words = List.of(line.strip().split(" ", -1));
            if (line.startsWith("class ")) {
                classes.add(type(words));
            } else {
                addMember(words, classes.get(classes.size() - 1));
            }
        }
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
            for (ClassFile type : classes) {
                out.putNextEntry(new JarEntry(type.getName().replace('.', '/') + ".class"));
                type.write(new DataOutputStream(out));
            }
        }
    }

    private static ClassFile type(List<String> words) {
        ClassFile type =
                new ClassFile(false, words.get(1), part(words, "extends").orElse("java.lang.Object"));
        type.setAccessFlags(flags(words));
        part(words, "implements").ifPresent(names -> type.setInterfaces(names.split(",", -1)));
        signature(words, type.getConstPool()).ifPresent(type::addAttribute);
        return type;
    }

    private static void addMember(List<String> words, ClassFile type) {
        ConstPool constants = type.getConstPool();
        if (!words.get(1).startsWith("(")) {
            FieldInfo field = new FieldInfo(constants, words.get(0), words.get(1));
            field.setAccessFlags(flags(words));
            signature(words, constants).ifPresent(field::addAttribute);
            type.addField2(field);
            return;
        }
        MethodInfo method = new MethodInfo(constants, words.get(0), words.get(1));
        method.setAccessFlags(flags(words));
        signature(words, constants).ifPresent(method::addAttribute);
        part(words, "throws").ifPresent(names -> {
            ExceptionsAttribute thrown = new ExceptionsAttribute(constants);
            thrown.setExceptions(names.split(",", -1));
            method.setExceptionsAttribute(thrown);
        });
        type.addMethod2(method);
    }

    private static int flags(List<String> words) {
        return Arrays.stream(words.get(2).split(",", -1))
                .mapToInt(ApiListing.MODIFIERS::get)
                .sum();
    }

    private static Optional<SignatureAttribute> signature(List<String> words, ConstPool constants) {
        return part(words, "generic").map(text -> new SignatureAttribute(constants, text));
    }

    private static Optional<String> part(List<String> words, String key) {
        return words.stream()
                .filter(word -> word.startsWith(key + "="))
                .map(word -> word.substring(key.length() + 1))
                .findFirst();
    }
}
