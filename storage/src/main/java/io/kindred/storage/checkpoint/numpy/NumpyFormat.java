package io.kindred.storage.checkpoint.numpy;

import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFormat;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.ByteReader;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.NumpyDtype;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import io.kindred.storage.checkpoint.binary.ZipArchive;
import io.kindred.storage.checkpoint.pickle.NumpyArrays;
import io.kindred.storage.checkpoint.pickle.PickledModel;
import io.kindred.storage.checkpoint.pickle.TensorDecoder;
import io.kindred.storage.checkpoint.pickle.Unpickler;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An {@code .npy} file, or an {@code .npz} archive of them. Each is a signature, a version, and a
 * Python dictionary that describes the array; then the values, or a pickle if they are objects.
 */
public final class NumpyFormat implements CheckpointFormat {
  private static final String SIGNATURE = "\u0093NUMPY";
  private static final String EXTENSION = ".npy";
  private static final Pattern DESCR = Pattern.compile("'descr': *(?:'([^']*)'|\\[)");
  private static final Pattern FORTRAN = Pattern.compile("'fortran_order': *(True|False)");
  private static final Pattern SHAPE = Pattern.compile("'shape': *\\(([-\\d, L]{0,1000})\\)");

  @Override
  public boolean recognises(Bytes content) {
    Collection<String> names = ZipArchive.peek(content);
    return isArray(content)
        || (!names.isEmpty() && names.stream().allMatch(name -> name.endsWith(EXTENSION)));
  }

  @Override
  public Checkpoint read(Path file, Bytes content) {
    List<StoredTensor> tensors = new ArrayList<>();
    List<Checkpoint.Unread> unread = new ArrayList<>();
    if (isArray(content)) {
      tensors.addAll(tensors("", content, unread));
    } else {
      ZipArchive archive = new ZipArchive(content);
      for (String entry : archive.names()) {
        String name = entry.substring(0, entry.length() - EXTENSION.length());
        tensors.addAll(tensors(name, archive.read(entry), unread));
        TensorHeader.requireFew(content.place(), tensors.size());
      }
    }
    return new Checkpoint(
        content.place(), "numpy", tensors, Metadata.EMPTY, () -> {}, Optional::empty, unread);
  }

  private static boolean isArray(Bytes content) {
    return content.head(SIGNATURE.length()).equals(SIGNATURE);
  }

  private static List<StoredTensor> tensors(
      String name, Bytes array, List<Checkpoint.Unread> unread) {
    ByteReader in = array.cursor();
    if (!isArray(in.take(SIGNATURE.length(), "an array's signature"))) {
      throw array.error("damaged: entry '" + name + EXTENSION + "' is no NumPy array");
    }
    int majorVersion = in.u16() & 0xff;
    String header = in.take(majorVersion == 1 ? in.u16() : in.u32(), "an array's header").text();
    String code = field(DESCR, header, array);
    if (code.endsWith("O")) {
      Object pickle = new Unpickler(in).load();
      List<TensorDecoder> decoders = List.of(new NumpyArrays(array.place()));
      PickledModel model = PickledModel.in(array.place(), name, pickle, decoders);
      TensorHeader.requireBacked(array.place(), model.tensors(), array.length());
      unread.addAll(model.unread());
      return model.tensors();
    }
    TensorHeader tensor =
        TensorHeader.of(array.place(), name.isEmpty() ? "array" : name, shape(header, array));
    boolean fortran = field(FORTRAN, header, array).equals("True");
    NumpyDtype dtype = NumpyDtype.parse(code);
    dtype.unread(tensor).ifPresent(unread::add);
    return dtype.tensor(tensor, array.from(in.position()), fortran).stream().toList();
  }

  private static long[] shape(String header, Bytes array) {
    String extents = field(SHAPE, header, array);
    try {
      return Pattern.compile("[, L]+")
          .splitAsStream(extents)
          .filter(extent -> !extent.isEmpty())
          .mapToLong(Long::parseLong)
          .toArray();
    } catch (NumberFormatException e) {
      throw new InputException(array.place(), "claims the impossible shape (" + extents + ")", e);
    }
  }

  private static String field(Pattern pattern, String header, Bytes array) {
    Matcher matcher = pattern.matcher(header);
    if (!matcher.find()) {
      throw array.error("damaged: an array's header does not give its type, order and shape");
    }
    return Objects.requireNonNullElse(matcher.group(1), "");
  }
}
