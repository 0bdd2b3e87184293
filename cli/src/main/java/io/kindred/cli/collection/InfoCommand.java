package io.kindred.cli.collection;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.Places;
import io.kindred.cli.common.Subcommand;
import io.kindred.cli.common.TextTable;
import io.kindred.embedders.fingerprint.FamilyEncoder;
import io.kindred.embedders.tensor.Device;
import io.kindred.index.CollectionInfo;
import io.kindred.index.KindredCollection;
import io.kindred.index.json.Replies;
import io.kindred.storage.text.ReadOptions;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Describe a collection and its encoders.")
public final class InfoCommand extends Subcommand {
  @Parameters(
      paramLabel = "DIR",
      description = "The collection's folder, or its URL in OpenSearch.")
  String place = "";

  @Option(names = "--json", description = "Print JSON, with each encoder's provenance.")
  boolean json;

  @Override
  protected void run(Console console) {
    CollectionInfo info;
    try (KindredCollection collection = Places.open(place)) {
      info = collection.info();
    }
    if (json) {
      Map<String, @Nullable Object> reply = new LinkedHashMap<>(Replies.info(info));
      reply.put("device", Device.describeHardware());
      console.printJson(reply);
      return;
    }
    console.print(
        "%,d %s in %,.1f MB, format %d%s"
            .formatted(
                info.items(),
                info.kind(),
                info.bytes() / 1e6,
                info.format(),
                (info.hnsw() ? ", with HNSW" : "")
                    + (info.tanimoto() ? ", indexed for tanimoto" : "")
                    + (info.inchiKeys() ? ", with InChIKeys" : "")));
    if (!info.reading().isEmpty()) {
      console.print("read with: " + ReadOptions.of(info.reading()::get));
    }
    if (!info.metadataNames().isEmpty()) {
      console.print("metadata: " + Console.printable(String.join(", ", info.metadataNames())));
    }
    TextTable table = new TextTable("encoder", "architecture", "training", "task");
    for (CollectionInfo.EncoderInfo encoder : info.encoders()) {
      Object steps = encoder.provenance().asMap().get("steps");
      String training =
          encoder.architecture().equals(FamilyEncoder.ARCHITECTURE)
              ? encoder.provenance().asMap().get("models") + " models"
              : encoder.trained() ? steps + " steps" : "untrained";
      table.add(encoder.name(), encoder.architecture(), training, encoder.task());
    }
    table.printTo(console);
    console.print("device: " + Device.describeHardware());
  }
}
