package io.kindred.server;

import io.javalin.http.Handler;
import io.javalin.http.HandlerType;
import java.util.ArrayList;
import java.util.List;

/**
 * Where a {@link RouteGroup} declares its routes, each with the access that it needs:
 *
 * <pre>{@code
 * routes.read().get(Routes.COLLECTION + "/items/<id>", this::get);
 * }</pre>
 *
 * <p>Every handler runs behind the checks of keys and origins and within its queue, and whatever it
 * throws becomes a problem document.
 */
public final class Routes {
  /** The path of a collection, whose parameter {@link Catalog#of} looks up. */
  public static final String COLLECTION = "/v1/collections/{name}";

  /**
   * A declared route.
   *
   * @param queued whether it counts against the queue of its access
   * @param parameters the names that its query string may have
   */
  record Route(
      HandlerType method,
      String path,
      Access access,
      boolean queued,
      List<String> parameters,
      Handler handler) {}

  private final List<Route> declared = new ArrayList<>();

  Routes() {}

  /** Routes that need no key and are never queued: cheap ones that show no data. */
  public Declaring open() {
    return new Declaring(Access.OPEN, false, List.of());
  }

  /** Routes that change nothing, for either kind of key. */
  public Declaring read() {
    return new Declaring(Access.READ, true, List.of());
  }

  /** Routes for a full key. */
  public Declaring write() {
    return new Declaring(Access.WRITE, true, List.of());
  }

  List<Route> declared() {
    return List.copyOf(declared);
  }

  /** Declares routes of one access. */
  public final class Declaring {
    private final Access access;
    private final boolean queued;
    private final List<String> parameters;

    private Declaring(Access access, boolean queued, List<String> parameters) {
      this.parameters = parameters;
      this.access = access;
      this.queued = queued;
    }

    /** For cheap routes that must answer under overload too. */
    public Declaring unqueued() {
      return new Declaring(access, false, parameters);
    }

    /** For routes with a query string. Any other name in it is refused. */
    public Declaring taking(List<String> names) {
      return new Declaring(access, queued, names);
    }

    public void get(String path, Handler handler) {
      add(HandlerType.GET, path, handler);
    }

    public void post(String path, Handler handler) {
      add(HandlerType.POST, path, handler);
    }

    public void put(String path, Handler handler) {
      add(HandlerType.PUT, path, handler);
    }

    public void patch(String path, Handler handler) {
      add(HandlerType.PATCH, path, handler);
    }

    public void delete(String path, Handler handler) {
      add(HandlerType.DELETE, path, handler);
    }

    private void add(HandlerType method, String path, Handler handler) {
      declared.add(new Route(method, path, access, queued, parameters, handler));
    }
  }
}
