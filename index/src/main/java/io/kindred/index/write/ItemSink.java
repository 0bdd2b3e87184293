package io.kindred.index.write;

import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.IndexableField;

/** Takes the finished items of a run, from many threads. */
interface ItemSink {
  void add(String id, List<IndexableField> item) throws IOException;
}
