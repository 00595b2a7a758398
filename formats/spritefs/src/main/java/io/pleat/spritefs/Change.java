package io.pleat.spritefs;

/**
 * A VS Code change event: a range and the text that replaces it. Lines and characters count from 0, characters in
 * UTF-16 units. A line ends with LF, CRLF or CR.
 */
public record Change(int startLine, int startCharacter, int endLine, int endCharacter, String text) {}
