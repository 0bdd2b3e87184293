package io.kindred.storage.checkpoint.pickle;

import io.kindred.storage.checkpoint.pickle.TensorBranch.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells the state of a training run from the networks that are saved with it. */
final class TrainingState {
  /** Words that mark training state wherever they stand in a key. */
  private static final Pattern MACHINERY =
      Pattern.compile("(?i)optimi[sz]er|scheduler|callback|(^|_)(scaler|rng|random_states?)(_|$)");

  /** Words that must end the key: {@code val_loss} is state, {@code loss_head} is a network. */
  private static final Pattern RECORDS =
      Pattern.compile(
          "(?i)(^|[_ -])(optims?|opt|loops|loss(es)?|criterion|hyper_parameters|hparams|history"
              + "|metrics?|acc|accuracy|epochs?)(_?(state_?dict|states?|dict|list|fn|\\d+))?$");

  private static final Pattern MODEL =
      Pattern.compile("(?i)(model|net|network|module)?_?(state_?dict|state|weights)?");
  private static final Pattern MOVING_AVERAGE = Pattern.compile("(?i)(^|_)ema(_|$)");
  private static final int LONGEST_KEY = 64;

  private TrainingState() {}

  /** The branch without training state, whose keys go to {@code removed}; empty if none is left. */
  static Optional<TensorBranch> remove(TensorBranch branch, Set<String> removed) {
    if (branch.role() == Role.OPTIMIZER) {
      return Optional.empty();
    }
    // The keys of a flat state dictionary are the model's own, even if one is called "loss".
    if (branch.role() == Role.MODULE
        || branch.children().stream().allMatch(child -> child.role() == Role.TENSOR)) {
      return Optional.of(branch);
    }
    boolean besideModel = branch.children().stream().anyMatch(TrainingState::isNamedAsModel);
    List<TensorBranch> kept = new ArrayList<>();
    for (TensorBranch child : branch.children()) {
      if (isTrainingState(child, besideModel)) {
        removed.add(child.key());
      } else {
        remove(child, removed).ifPresent(kept::add);
      }
    }
    return kept.isEmpty()
        ? Optional.empty()
        : Optional.of(new TensorBranch(branch.key(), branch.role(), branch.object(), kept));
  }

  private static boolean isNamedAsModel(TensorBranch branch) {
    return (branch.role() == Role.MAPPING || branch.role() == Role.MODULE)
        && !branch.key().isEmpty()
        && MODEL.matcher(branch.key()).matches();
  }

  private static boolean isTrainingState(TensorBranch branch, boolean besideModel) {
    String key = branch.key();
    if (branch.role() == Role.OPTIMIZER) {
      return true;
    }
    if (isNamedAsModel(branch) || key.contains(".") || key.length() > LONGEST_KEY) {
      return false;
    }
    if (MACHINERY.matcher(key).find()) {
      return true;
    }
    if (!besideModel) {
      return RECORDS.matcher(key).find() && !key.contains("model");
    }
    return isLoose(branch) || RECORDS.matcher(key).find() || MOVING_AVERAGE.matcher(key).find();
  }

  /** A tensor, or a list of them, rather than a network. */
  private static boolean isLoose(TensorBranch branch) {
    return branch.role() == Role.TENSOR
        || (branch.role() == Role.SEQUENCE
            && branch.children().stream().allMatch(TrainingState::isLoose));
  }
}
