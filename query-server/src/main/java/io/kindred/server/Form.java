package io.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.store.CollectionException;
import io.kindred.storage.TemporaryFolders;
import io.kindred.storage.text.Source;
import jakarta.servlet.MultipartConfigElement;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.Part;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.lucene.util.IOUtils;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;

/**
 * A multipart body. Its files wait on disk under numbers until it is closed. The names that the
 * client gave them are only labels, and each is read alone, so none can lead to another file.
 */
public final class Form implements Closeable {
  private record Upload(String part, Source content) {}

  private final Path folder;
  private final List<Upload> uploads = new ArrayList<>();
  private final Map<String, String> fields = new LinkedHashMap<>();

  private Form(Path folder) {
    this.folder = folder;
  }

  public static Form read(Context context) throws IOException {
    if (Bodies.isGzip(context)) {
      throw new Problem(
          HttpStatus.UNSUPPORTED_MEDIA_TYPE,
          "a form cannot be in gzip as a whole; its files may be");
    }
    Bodies.requireWithin(RequestLimits.FORM_BYTES, context.req().getContentLengthLong());
    Form form = new Form(TemporaryFolders.create());
    try {
      for (Part part : form.parts(context)) {
        form.take(part, Exchange.of(context));
      }
      return form;
    } catch (IOException | RuntimeException e) {
      IOUtils.closeWhileHandlingException(form);
      throw e;
    }
  }

  private Collection<Part> parts(Context context) {
    context.attribute(
        ServletContextRequest.MULTIPART_CONFIG_ELEMENT,
        new MultipartConfigElement(folder.toString(), -1, RequestLimits.FORM_BYTES, 0));
    try {
      return context.req().getParts();
    } catch (IOException | ServletException | RuntimeException e) {
      if (CollectionException.isDiskFull(e)) {
        throw new Problem(
            HttpStatus.INSUFFICIENT_STORAGE,
            "the server's disk for uploads is full; send less at a time");
      }
      Throwable root = e;
      while (root.getCause() != null) {
        root = root.getCause();
      }
      throw new InvalidRequestException("the multipart body cannot be read: " + root.getMessage());
    }
  }

  private void take(Part part, Exchange exchange) throws IOException {
    String name = String.valueOf(part.getName());
    String label = part.getSubmittedFileName();
    if (label != null && !name.equals(SearchBodies.OPTIONS_PART)) {
      Path file = folder.resolve(Integer.toString(uploads.size()));
      part.write(file.toString());
      // Jetty deletes what it has written when the request ends, and a job outlives that.
      Path kept = Files.move(file, folder.resolve(uploads.size() + ".upload"));
      uploads.add(new Upload(name, Source.spooled(label.isEmpty() ? "upload" : label, kept)));
      return;
    }
    Bodies.requireWithin(RequestLimits.JSON_BYTES, part.getSize());
    exchange.reserve(part.getSize());
    try (InputStream text = part.getInputStream()) {
      if (fields.put(name, new String(text.readAllBytes(), UTF_8)) != null) {
        throw new InvalidRequestException("the form has the field '" + name + "' twice");
      }
    }
  }

  /** Takes the files of the parts with this name out of the form. */
  List<Source> takeFiles(String part) {
    List<Source> taken =
        uploads.stream().filter(u -> u.part.equals(part)).map(Upload::content).toList();
    uploads.removeIf(upload -> upload.part.equals(part));
    return taken;
  }

  /** The files that were not taken. */
  List<Source> files() {
    return uploads.stream().map(Upload::content).toList();
  }

  static InvalidRequestException noFile() {
    return new InvalidRequestException("the form holds no file; with curl, use -F file=@PATH");
  }

  Optional<String> field(String name) {
    return Optional.ofNullable(fields.get(name));
  }

  /** A misspelt option must not pass as absent. */
  void refuseFieldsBut(Collection<String> known) {
    for (String name : fields.keySet()) {
      if (!known.contains(name)) {
        throw new InvalidRequestException(
            "the form has no field '%s'; it takes files, and %s"
                .formatted(name, String.join(", ", known)));
      }
    }
  }

  @Override
  public void close() throws IOException {
    TemporaryFolders.delete(folder);
  }
}
