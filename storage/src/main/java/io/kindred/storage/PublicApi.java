package io.kindred.storage;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a type whose public and protected members, and nested types, keep working in every later
 * release. Every type without this mark is internal, whatever its Java visibility, and may change
 * at any time.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface PublicApi {
  /** Whom the type is for. Both tiers carry the same promise. */
  Tier value() default Tier.CORE;

  /** The audiences of the API. */
  enum Tier {
    /** For programs that index and search. */
    CORE,
    /** For programs that build models, encoders or loaders of their own. */
    ADVANCED
  }
}
