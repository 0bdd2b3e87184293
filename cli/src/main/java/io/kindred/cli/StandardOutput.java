package io.kindred.cli;

import io.kindred.index.store.CollectionException;
import io.kindred.storage.KindredException;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;

/** Fails the command if its results meet a full disk, which a {@link PrintWriter} would hide. */
final class StandardOutput extends FilterOutputStream {
  private boolean failed;

  StandardOutput(OutputStream out) {
    super(out);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      if (failed || !CollectionException.isDiskFull(e)) {
        throw e;
      }
      failed = true;
      throw new KindredException("the output is not whole, as its disk is full", e);
    }
  }
}
