package io.kindred.server;

import io.javalin.http.Context;
import io.kindred.index.IndexRequest;
import io.kindred.index.Internals;
import io.kindred.index.InvalidRequestException;
import io.kindred.storage.text.ReadOption;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads how to index from a request's query string and from its form. */
final class WriteOptions {
  static final List<String> NAMES =
      Stream.concat(
              Stream.of("strict", "idPrefix"), Stream.of(ReadOption.values()).map(ReadOption::key))
          .toList();

  private final Function<String, Optional<String>> values;

  private WriteOptions(Function<String, Optional<String>> values) {
    this.values = values;
  }

  static WriteOptions of(Context context) {
    return new WriteOptions(name -> Optional.ofNullable(context.queryParam(name)));
  }

  static WriteOptions of(Context context, Form form) {
    return new WriteOptions(name -> form.field(name).or(() -> of(context).text(name)));
  }

  Optional<String> text(String name) {
    return values.apply(name);
  }

  boolean flag(String name) {
    String value = text(name).orElse("false");
    if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
      throw new InvalidRequestException("'" + name + "' must be true or false");
    }
    return Boolean.parseBoolean(value);
  }

  ReadOptions reading() {
    ReadOptions options = ReadOptions.of(name -> text(name).orElse(null));
    for (ReadOption option : options.values().keySet()) {
      if (option.isFlag()) {
        options = options.with(option, Boolean.toString(flag(option.key())));
      }
    }
    return options;
  }

  /** Starts a request that trains nothing, since a write never waits for that. */
  IndexRequest.Builder request() {
    IndexRequest.Builder request = IndexRequest.of().train(false);
    request.strict(flag("strict"));
    text("idPrefix").ifPresent(request::idPrefix);
    Internals.setReading(request, reading());
    return request;
  }

  /** Starts a request for the form's files, with the table in its part {@code metadata}. */
  IndexRequest.Builder request(Form form) {
    IndexRequest.Builder request = request();
    List<Source> tables = form.takeFiles("metadata");
    if (tables.size() > 1) {
      throw new InvalidRequestException("a form takes one table of metadata, not " + tables.size());
    } else if (form.files().isEmpty()) {
      throw Form.noFile();
    }
    tables.forEach(table -> Internals.setMetadata(request, table));
    form.files().forEach(file -> Internals.addFile(request, file));
    return request;
  }
}
