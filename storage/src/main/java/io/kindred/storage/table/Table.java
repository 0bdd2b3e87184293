package io.kindred.storage.table;

import io.kindred.storage.Metadata;
import java.util.List;
import java.util.Map;

/**
 * A table's typed values by id.
 *
 * @param columns the names of the columns of values, without the id column
 * @param byId each row's values in the order of the file; ids are text as written
 * @param notes what was guessed or left out
 */
public record Table(List<String> columns, Map<String, Metadata> byId, List<String> notes) {}
