package io.kindred.storage.text;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What a reader guessed or left out, each sentence once. Thread-safe. */
public final class Notes {
  private static final int MOST = 40;

  private final Set<String> sentences = new LinkedHashSet<>();

  public synchronized void add(String sentence) {
    if (sentences.size() < MOST) {
      sentences.add(sentence);
    } else if (!sentences.contains(sentence)) {
      sentences.add("further notes are left out");
    }
  }

  public synchronized List<String> toList() {
    return List.copyOf(sentences);
  }
}
