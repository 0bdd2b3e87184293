package io.kindred.index.postings;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import io.kindred.index.store.InvertingReader;
import io.kindred.storage.TestSeed;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(TestSeed.class)
class InvertedTermsEnumTest {
  @ParameterizedTest
  @CsvSource({"200, 1", "200, 100000", "70000, 50", "2147483647, 333"})
  void invertsInAnyNumberOfPasses(int bound, int mostPostings) throws IOException {
    Random random = TestSeed.random();
    int[] vocabulary = random.ints(150, 0, bound).toArray();
    vocabulary[0] = bound;
    Map<Integer, Set<Integer>> expected = new TreeMap<>();
    try (Directory directory = new ByteBuffersDirectory();
        IndexWriter writer = new IndexWriter(directory, new IndexWriterConfig(null))) {
      for (int doc = 0; doc < 300; doc++) {
        int[] terms = random.ints(random.nextInt(30), 0, 150).map(i -> vocabulary[i]).toArray();
        writer.addDocument(List.of(NumericTerms.field("f", terms)));
        for (int term : terms) {
          expected.computeIfAbsent(term, key -> new TreeSet<>()).add(doc);
        }
      }
      try (DirectoryReader reader = DirectoryReader.open(writer)) {
        TermsEnum terms =
            new InvertingReader(reader.leaves().get(0).reader(), mostPostings)
                .terms("f")
                .iterator();
        for (Map.Entry<Integer, Set<Integer>> entry : expected.entrySet()) {
          assertEquals(entry.getKey(), ByteBuffer.wrap(terms.next().bytes).getInt());
          PostingsEnum docs = terms.postings(null);
          for (int doc : entry.getValue()) {
            assertEquals(doc, docs.nextDoc());
          }
          assertEquals(DocIdSetIterator.NO_MORE_DOCS, docs.nextDoc());
        }
        assertNull(terms.next());
      }
    }
  }
}
