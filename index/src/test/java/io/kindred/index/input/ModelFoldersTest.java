package io.kindred.index.input;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.index.Kind;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.graph.read.Inputs;
import io.kindred.storage.text.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Stores and folders of models, laid out as their programs leave them. */
class ModelFoldersTest {
  private static final String FIRST = "a".repeat(40);
  private static final String SECOND = "b".repeat(40);

  @TempDir Path folder;
  private int blobs;

  @Test
  void aHubCacheHasOneItemForEachRevision() throws IOException {
    String repository = "hub/models--org--bert/";
    for (String file :
        List.of(
            "model.safetensors",
            "pytorch_model.bin",
            "onnx/model.onnx",
            "training_args.bin",
            "2_Dense/model.safetensors")) {
      cache(repository, FIRST, file, "first");
    }
    cache(repository, SECOND, "pytorch_model.bin", "second");
    text(repository + "refs/main", SECOND);
    cache("hub/models--org--bert-GGUF/", FIRST, "q4.gguf", "w");
    assertEquals(
        List.of(
            "org/bert@aaaaaaa/2_Dense/model.safetensors",
            "org/bert@aaaaaaa",
            "org/bert@bbbbbbb",
            "org/bert-GGUF@aaaaaaa/q4.gguf"),
        ids(folder));
    assertEquals(
        List.of("org/bert@bbbbbbb"), ids(folder.resolve(repository + "snapshots/" + SECOND)));
    assertEquals(List.of("second"), tensorNames(folder.resolve(repository)));
    assertEquals(List.of("first"), tensorNames(folder.resolve(repository + "snapshots/" + FIRST)));
  }

  @Test
  void anOllamaStoreIsNamedByItsManifests() throws IOException {
    model("blobs/sha256-" + "1".repeat(64), "w");
    model("blobs/sha256-" + "2".repeat(64), "w");
    model("blobs/sha256-" + "3".repeat(64), "orphan");
    text("blobs/sha256-" + "4".repeat(64), "a b\nb c\n");
    text("manifests/registry.ollama.ai/library/llama3/8b", manifest("model", "1", "template", "4"));
    text("manifests/registry.ollama.ai/me/tuned/latest", manifest("model", "1", "adapter", "2"));
    assertEquals(
        List.of(
            "blobs/sha256-" + "3".repeat(64),
            "llama3:8b",
            "me/tuned:latest",
            "me/tuned:latest/adapter"),
        ids(folder));
  }

  @Test
  void aPipelineIsOneModel() throws IOException {
    text(
        "sd/model_index.json",
        """
        {"_class_name": "StableDiffusionPipeline", "_diffusers_version": "0.6.0",
         "safety_checker": [null, null], "scheduler": ["diffusers", "PNDMScheduler"],
         "text_encoder": ["transformers", "CLIPTextModel"], "tokenizer": ["transformers", "T"],
         "unet": ["diffusers", "UNet2DConditionModel"], "vae": ["diffusers", "AutoencoderKL"]}""");
    text("sd/scheduler/scheduler_config.json", "{}");
    text("sd/tokenizer/merges.txt", "#version: 0.2\ni n\nt h\n");
    text("sd/vae/config.json", "{}");
    model("sd/text_encoder/model.safetensors", "w");
    model("sd/unet/diffusion_pytorch_model.fp16.safetensors", "half");
    model("sd/unet/diffusion_pytorch_model.safetensors", "w");
    assertEquals(List.of("sd/model_index.json"), ids(folder));
    assertEquals(List.of("text_encoder.w", "unet.w"), tensorNames(folder.resolve("sd")));
    try (Checkpoint pipeline = CheckpointFiles.open(folder.resolve("sd"))) {
      assertEquals(
          List.of(new Checkpoint.Unread("vae", "its folder has no weights", 0)), pipeline.unread());
    }
  }

  @Test
  void ordinaryFilesKeepTheirPathsAndATokenizerIsNoGraph() throws IOException {
    model("gpt/model.safetensors", "w");
    text("gpt/config.json", "{}");
    text("gpt/merges.txt", "#version: 0.2\ni n\nt h\n");
    text("gpt/vocab.txt", "C\nN\nO\n");
    assertEquals(List.of("gpt/model.safetensors"), ids(folder));
    model("gpt/pytorch_model.bin", "w");
    assertEquals(List.of("gpt/model.safetensors", "gpt/pytorch_model.bin"), ids(folder));
  }

  @Test
  void aZipOfGraphsIsNoModelForItsCacheOfTensors() throws IOException {
    try (ZipOutputStream zip =
        new ZipOutputStream(Files.newOutputStream(folder.resolve("set.zip")))) {
      zip.putNextEntry(new ZipEntry("processed/data.pt"));
      zip.putNextEntry(new ZipEntry("raw/edges.csv"));
    }
    assertEquals(Kind.GRAPHS, select(folder).kind());
  }

  private static Selection select(Path path) {
    return Selection.of(Inputs.expand(List.of(path)), null, ReadOptions.DEFAULT);
  }

  private static List<String> ids(Path path) {
    Selection selection = select(path);
    assertEquals(Kind.MODELS, selection.kind());
    return selection.inputs().stream().map(Input::relativeName).toList();
  }

  private static List<String> tensorNames(Path path) {
    try (Checkpoint checkpoint = CheckpointFiles.open(path)) {
      return checkpoint.tensors().stream().map(StoredTensor::name).toList();
    }
  }

  private static String manifest(String type, String digit, String otherType, String otherDigit) {
    String layer =
        "{\"mediaType\": \"application/vnd.ollama.image.%s\", \"digest\": \"sha256:%s\"}";
    return "{\"layers\": ["
        + layer.formatted(type, digit.repeat(64))
        + ", "
        + layer.formatted(otherType, otherDigit.repeat(64))
        + "]}";
  }

  private void cache(String repository, String revision, String file, String tensor)
      throws IOException {
    Path link = place(repository + "snapshots/" + revision + "/" + file);
    Files.createSymbolicLink(
        link, link.getParent().relativize(model(repository + "blobs/" + blobs++, tensor)));
  }

  /** Formats are told by content, so safetensors serve under any name. */
  private Path model(String path, String tensor) throws IOException {
    Path file = place(path);
    SafetensorsWriter.write(
        file, List.of(new ArrayTensor(tensor, new long[] {2}, new float[] {1, 2})), Map.of());
    return file;
  }

  private void text(String path, String content) throws IOException {
    Files.writeString(place(path), content);
  }

  private Path place(String path) throws IOException {
    Files.createDirectories(folder.resolve(path).getParent());
    return folder.resolve(path);
  }
}
