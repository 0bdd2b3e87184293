package io.kindred.cli;

import static java.lang.reflect.Modifier.isAbstract;
import static java.lang.reflect.Modifier.isFinal;
import static java.lang.reflect.Modifier.isProtected;
import static java.lang.reflect.Modifier.isPublic;
import static java.lang.reflect.Modifier.isStatic;
import static java.util.stream.Collectors.joining;

import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a program can rely on in a type, one fact a line. A compatible change, such as moving a
 * method up or giving it a default, loses no line.
 */
final class JavaSurface {
  private static final String OWN = "io.kindred.";
  private static final Pattern OWN_TYPE = Pattern.compile("io\\.kindred\\.[\\w.$]*[\\w$]");
  private static final Set<String> OF_EVERY_OBJECT = Set.of("equals", "hashCode", "toString");

  private JavaSurface() {}

  static List<String> lines(Class<?> type) {
    return facts(type).stream().map(fact -> name(type) + ": " + shorten(fact)).toList();
  }

  /** The methods that a subclass has to write. */
  static List<String> duties(Class<?> type) {
    return members(type)
        .filter(member -> isAbstract(member.getModifiers()))
        .map(member -> name(type) + ": subclasses write " + shorten(signature(member)))
        .toList();
  }

  /** Kindred's types that its signatures name, its nested types, and a sealed type's cases. */
  static Set<Class<?>> reached(Class<?> type) {
    Set<Class<?>> reached = new LinkedHashSet<>();
    for (String fact : facts(type)) {
      OWN_TYPE.matcher(fact).results().forEach(name -> reached.add(load(name.group())));
    }
    Stream.of(type.getDeclaredClasses(), type.isSealed() ? type.getPermittedSubclasses() : null)
        .flatMap(types -> types == null ? Stream.empty() : Arrays.stream(types))
        .filter(other -> visible(other.getModifiers()))
        .forEach(reached::add);
    return reached;
  }

  static String name(Class<?> type) {
    return shorten(type.getName());
  }

  static Class<?> load(String name) {
    try {
      return Class.forName(name, false, JavaSurface.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new AssertionError(e);
    }
  }

  private static List<String> facts(Class<?> type) {
    List<String> facts = new ArrayList<>();
    if (!visible(type.getModifiers())) {
      return facts;
    }
    String kind = type.isInterface() ? "interface" : type.isEnum() ? "enum" : "class";
    facts.add((kind + " " + variables(type.getTypeParameters())).strip());
    supertypes(type).forEach(parent -> facts.add("is a " + parent.getTypeName()));
    members(type).forEach(member -> facts.add(signature(member)));
    members(type)
        .filter(member -> member instanceof Method && extensible(type) && !type.isInterface())
        .filter(member -> !isFinal(member.getModifiers()) && !isStatic(member.getModifiers()))
        .forEach(member -> facts.add("subclasses may override " + signature(member)));
    return facts;
  }

  static boolean extensible(Class<?> type) {
    return !isFinal(type.getModifiers())
        && !type.isSealed()
        && (type.isInterface()
            || Stream.of(type.getDeclaredConstructors()).anyMatch(c -> visible(c.getModifiers())));
  }

  private static Stream<Type> supertypes(Class<?> type) {
    if (type.isEnum() || !type.getName().startsWith(OWN)) {
      return Stream.empty();
    }
    return Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .filter(parent -> parent != Object.class && parent != Record.class)
        .flatMap(
            parent -> {
              Class<?> raw = load(parent.getTypeName().replaceAll("<.*", ""));
              return Stream.concat(
                  Stream.of(parent).filter(any -> visible(raw.getModifiers())), supertypes(raw));
            });
  }

  /** Its own members, and the public ones that it inherits from Kindred's types. */
  private static Stream<Member> members(Class<?> type) {
    return Stream.<Member[]>of(
            type.getDeclaredConstructors(),
            type.getDeclaredMethods(),
            type.getDeclaredFields(),
            type.getMethods(),
            type.getFields())
        .flatMap(Arrays::stream)
        .distinct()
        .filter(member -> visible(member.getModifiers()) && !member.isSynthetic())
        .filter(member -> !OF_EVERY_OBJECT.contains(member.getName()))
        .filter(
            member ->
                member.getDeclaringClass().getName().startsWith(OWN)
                    || isAbstract(member.getModifiers()));
  }

  private static String signature(Member member) {
    String modifiers =
        (isProtected(member.getModifiers()) ? "protected " : "")
            + (isStatic(member.getModifiers()) ? "static " : "");
    if (member instanceof Field field) {
      return modifiers + field.getGenericType().getTypeName() + " " + field.getName();
    }
    Executable code = (Executable) member;
    String parameters = names(code.getGenericParameterTypes(), ", ");
    String thrown = names(code.getGenericExceptionTypes(), ", ");
    return modifiers
        + variables(code.getTypeParameters())
        + (code instanceof Method method
            ? method.getGenericReturnType().getTypeName() + " " + method.getName()
            : "new")
        + ("(" + (code.isVarArgs() ? parameters.replaceAll("\\[]$", " ...") : parameters) + ")")
        + (thrown.isEmpty() ? "" : " throws " + thrown);
  }

  private static String variables(TypeVariable<?>[] variables) {
    return variables.length == 0
        ? ""
        : Stream.of(variables)
            .map(variable -> variable + " extends " + names(variable.getBounds(), " & "))
            .collect(joining(", ", "<", "> "))
            .replace(" extends java.lang.Object", "");
  }

  private static String names(Type[] types, String separator) {
    return Stream.of(types).map(Type::getTypeName).collect(joining(separator));
  }

  private static boolean visible(int modifiers) {
    return isPublic(modifiers) || isProtected(modifiers);
  }

  private static String shorten(String text) {
    return text.replace(OWN, "").replaceAll("\\bjava(\\.[a-z]+)+\\.(?=[A-Z])", "");
  }
}
