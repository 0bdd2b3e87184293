package io.kindred.index.fuzz;

import java.io.IOException;

/** An input to mutate, and what reads its mutations. */
record Seed(byte[] content, Reader reader) {
  /** Puts the bytes where Kindred expects them, mending any checksum, and has them read. */
  interface Reader {
    void read(byte[] content) throws IOException;
  }
}
