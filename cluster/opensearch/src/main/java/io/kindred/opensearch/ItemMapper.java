package io.kindred.opensearch;

import io.kindred.embedders.tensor.Parameter;
import io.kindred.index.remote.IndexLayout;
import io.kindred.index.store.Fields;
import io.kindred.index.store.MessageReader;
import io.kindred.index.store.PortableItem;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.lucene.document.SortedNumericDocValuesField;
import org.apache.lucene.document.SortedSetDocValuesField;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;
import org.opensearch.index.IndexSettings;
import org.opensearch.index.mapper.DocumentMapper;
import org.opensearch.index.mapper.MappedFieldType;
import org.opensearch.index.mapper.Mapper;
import org.opensearch.index.mapper.ParametrizedFieldMapper;
import org.opensearch.index.mapper.ParseContext;
import org.opensearch.index.mapper.TextSearchInfo;
import org.opensearch.index.mapper.ValueFetcher;
import org.opensearch.index.query.QueryShardContext;
import org.opensearch.index.query.QueryShardException;
import org.opensearch.search.lookup.SearchLookup;

/** Turns a document's {@link PortableItem} into the {@link Fields} that a folder has for it. */
final class ItemMapper extends ParametrizedFieldMapper {
  private @Nullable HostedCollection collection;

  private ItemMapper(String name, String fullName) {
    super(name, new ItemType(fullName), MultiFields.empty(), CopyTo.empty());
  }

  static Mapper.TypeParser parser() {
    return new TypeParser((name, context) -> new ItemBuilder(name));
  }

  /** Read at first use, and kept as long as the node has the index. */
  synchronized HostedCollection collection(IndexSettings index, DocumentMapper mapping) {
    if (collection == null) {
      collection = new HostedCollection(index, mapping);
    }
    return collection;
  }

  @Override
  protected void parseCreateField(ParseContext context) throws IOException {
    byte[] message = context.parser().binaryValue();
    List<IndexableField> fields =
        Contained.run(
            () ->
                collection(context.indexSettings(), context.docMapper())
                    .fields()
                    .of(MessageReader.read(message, PortableItem::read)));
    fields.forEach(field -> context.doc().add(sortable(field)));
  }

  /** OpenSearch sorts an index only by the kinds of doc values that may hold several. */
  private static IndexableField sortable(IndexableField field) {
    return switch (field.fieldType().docValuesType()) {
      case NUMERIC ->
          new SortedNumericDocValuesField(field.name(), field.numericValue().longValue());
      case SORTED -> new SortedSetDocValuesField(field.name(), field.binaryValue());
      default -> field;
    };
  }

  @Override
  public ParametrizedFieldMapper.Builder getMergeBuilder() {
    return new ItemBuilder(simpleName());
  }

  @Override
  protected String contentType() {
    return IndexLayout.ITEM_TYPE;
  }

  private static final class ItemBuilder extends ParametrizedFieldMapper.Builder {
    ItemBuilder(String name) {
      super(name);
    }

    @Override
    protected List<Parameter<?>> getParameters() {
      return List.of();
    }

    @Override
    public ItemMapper build(BuilderContext context) {
      return new ItemMapper(name(), buildFullName(context));
    }
  }

  /** A field that OpenSearch's own queries cannot read. */
  private static final class ItemType extends MappedFieldType {
    ItemType(String name) {
      super(name, false, false, false, TextSearchInfo.NONE, Map.of());
    }

    @Override
    public String typeName() {
      return IndexLayout.ITEM_TYPE;
    }

    @Override
    public ValueFetcher valueFetcher(
        QueryShardContext context, SearchLookup lookup, String format) {
      return source -> List.of();
    }

    @Override
    public Query termQuery(Object value, QueryShardContext context) {
      throw new QueryShardException(
          context, "search the field [" + name() + "] with kindred search");
    }
  }
}
