package io.kindred.storage.graph.read;

import io.kindred.storage.text.Source;

/**
 * A file to read.
 *
 * @param relativeName its path below the folder given, with {@code /}; else its file name
 * @param named whether the user gave it directly, so that passing it over would be a fault
 */
public record Input(Source source, String relativeName, boolean named) {}
