package io.kindred.index.store;

import java.io.IOException;
import org.apache.lucene.codecs.KnnVectorsFormat;
import org.apache.lucene.codecs.lucene912.Lucene912Codec;
import org.apache.lucene.index.ConcurrentMergeScheduler;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.MergePolicy;
import org.apache.lucene.index.MergeScheduler;
import org.apache.lucene.index.MergeTrigger;
import org.apache.lucene.index.TieredMergePolicy;

/** How Lucene writes a collection's segments. */
final class WriterConfigs {
  /** A smaller segment is packed into one file, because a commit waits for the disk once a file. */
  private static final double LARGEST_COMPOUND_MB = 2;

  private WriterConfigs() {}

  /** For a writer that lives for one write, where a merge in the background would never finish. */
  static IndexWriterConfig mergingInline() {
    MergePolicy tiers = new TieredMergePolicy();
    tiers.setNoCFSRatio(1);
    tiers.setMaxCFSSegmentSizeMB(LARGEST_COMPOUND_MB);
    return new IndexWriterConfig(null)
        .setCodec(
            new Lucene912Codec() {
              @Override
              public KnnVectorsFormat getKnnVectorsFormatForField(String field) {
                return new L1HnswFormat();
              }
            })
        .setIndexSort(Fields.ORDER)
        .setMergePolicy(tiers)
        .setMergeScheduler(new OnCallingThread())
        .setUseCompoundFile(false)
        .setCommitOnClose(false);
  }

  /** For a writer that stays open: no commit waits for a merge. */
  static IndexWriterConfig mergingInBackground() {
    return mergingInline().setMergeScheduler(new InBackground()).setMaxFullFlushMergeWaitMillis(0);
  }

  private static final class OnCallingThread extends MergeScheduler {
    @Override
    public void merge(MergeSource source, MergeTrigger trigger) throws IOException {
      for (var merge = source.getNextMerge(); merge != null; merge = source.getNextMerge()) {
        source.merge(merge);
      }
    }

    @Override
    public void close() {}
  }

  private static final class InBackground extends ConcurrentMergeScheduler {
    /** Small merges need a thread beside a large one, and no write should wait for either. */
    InBackground() {
      setMaxMergesAndThreads(16, 2);
    }

    @Override
    protected void handleMergeException(Throwable failure) {
      // The writer has closed itself and keeps the cause for any write that it fails. Its last
      // commit stands, and the next writer tries the merge again.
    }
  }
}
