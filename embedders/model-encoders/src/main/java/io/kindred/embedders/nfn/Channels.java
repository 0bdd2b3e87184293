package io.kindred.embedders.nfn;

/** The channels of each entry before and after a layer. */
public record Channels(int in, int out) {}
