package io.pleat.logstream.internal.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * What is known of a part of a pattern without running it.
 *
 * @param characters how many characters and classes it has, with its repeats written out
 * @param operators the same for repeats, alternatives, groups and anchors, over which the engine recurses
 * @param required a match has a literal from each of these lists; the one with the longest literals is first
 * @param isOnlyLiterals whether there is one list, and the term matches just its literals
 */
record Term(long characters, long operators, List<List<String>> required, boolean isOnlyLiterals) {
    static final Term CLASS = new Term(1, 0, List.of(), false);
    static final Term ANCHOR = new Term(0, 1, List.of(), false);

    static Term literal(int character) {
        return new Term(1, 0, List.of(List.of(Character.toString(character))), true);
    }

    static Term sequence(List<Term> terms) {
        List<List<String>> required = new ArrayList<>();
        StringBuilder run = new StringBuilder();
        long characters = 0;
        long operators = 0;
        boolean oneRun = !terms.isEmpty();
        for (Term term : terms) {
            characters += term.characters;
            operators += term.operators;
            if (term.isOnlyLiterals && term.required.get(0).size() == 1) {
                run.append(term.required.get(0).get(0));
            } else {
                oneRun = false;
                endRun(run, required);
                required.addAll(term.required);
            }
        }
        endRun(run, required);
        if (required.size() > 1) {
            required.sort(Comparator.comparingInt(Term::shortest).reversed());
        }
        return new Term(characters, operators, required, oneRun || (terms.size() == 1 && terms.get(0).isOnlyLiterals));
    }

    static Term either(List<Term> branches) {
        if (branches.size() == 1) {
            return branches.get(0);
        }
        List<String> literals = new ArrayList<>();
        long characters = 0;
        long operators = branches.size() - 1L;
        boolean allRequire = true;
        boolean onlyLiterals = true;
        for (Term branch : branches) {
            characters += branch.characters;
            operators += branch.operators;
            allRequire &= !branch.required.isEmpty();
            onlyLiterals &= branch.isOnlyLiterals;
            if (allRequire) {
                literals.addAll(branch.required.get(0));
            }
        }
        return new Term(characters, operators, allRequire ? List.of(literals) : List.of(), onlyLiterals);
    }

    Term grouped() {
        return new Term(characters, operators + 1, required, isOnlyLiterals);
    }

    /** A negative {@code most} means any number of times. */
    Term repeated(int least, int most) {
        int copies = Math.max(1, Math.max(least, most));
        int choices = Math.max(1, most - least);
        return new Term(characters * copies, operators * copies + choices, least > 0 ? required : List.of(), false);
    }

    private static void endRun(StringBuilder run, List<List<String>> required) {
        if (!run.isEmpty()) {
            required.add(List.of(run.toString()));
            run.setLength(0);
        }
    }

    private static int shortest(List<String> literals) {
        return literals.stream().mapToInt(String::length).min().orElse(0);
    }
}
