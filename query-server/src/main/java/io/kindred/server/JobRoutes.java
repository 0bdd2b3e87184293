package io.kindred.server;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.kindred.index.IndexRequest;
import io.kindred.index.Internals;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.KindredCollection;
import io.kindred.index.Names;
import io.kindred.index.TrainingRequest;
import io.kindred.index.json.JsonText;
import io.kindred.index.train.TrainingJob;
import io.kindred.server.job.Job;
import io.kindred.server.job.Jobs;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apache.lucene.util.IOUtils;

/** Starts, shows and cancels jobs. */
final class JobRoutes implements RouteGroup {
  private static final String JOB = "/v1/jobs/{id}";
  private static final String TYPE = "type";
  private static final List<String> OPTIONS =
      Stream.concat(Stream.of(TYPE), WriteOptions.NAMES.stream()).toList();

  /** Long enough for most jobs to notice, so that the reply can say that they have stopped. */
  private static final Duration CANCELLING = Duration.ofSeconds(2);

  private final Catalog catalog;
  private final Jobs jobs;
  private final BackgroundTraining training;

  JobRoutes(Catalog catalog, Jobs jobs, BackgroundTraining training) {
    this.catalog = catalog;
    this.jobs = jobs;
    this.training = training;
  }

  @Override
  public void addTo(Routes routes) {
    routes.write().taking(OPTIONS).post(Routes.COLLECTION + "/jobs", this::start);
    // Generated clients offer one type of body for a route, which for jobs is JSON.
    routes.write().taking(WriteOptions.NAMES).post(Routes.COLLECTION + "/uploads", this::upload);
    routes.read().unqueued().get("/v1/jobs", this::list);
    routes.read().unqueued().get(JOB, context -> Bodies.reply(context, find(context).toJson()));
    routes.write().unqueued().delete(JOB, this::cancel);
  }

  private void upload(Context context) throws IOException {
    if (!context.isMultipartFormData()) {
      throw new InvalidRequestException(
          "send the files as multipart/form-data; with curl, use -F file=@PATH");
    }
    start(context);
  }

  private void start(Context context) throws IOException {
    KindredCollection collection = catalog.toWrite(context);
    if (jobs.unfinished() >= Jobs.MOST_UNFINISHED) {
      throw tooMany(); // Before an upload is read in vain.
    }
    Job job =
        context.isMultipartFormData()
            ? fromForm(context, collection)
            : fromJson(context, collection);
    context.status(HttpStatus.ACCEPTED).header("Location", "/v1/jobs/" + job.id());
    Bodies.reply(context, job.toJson());
  }

  private Job fromForm(Context context, KindredCollection collection) throws IOException {
    Form form = Form.read(context);
    try {
      form.refuseFieldsBut(OPTIONS);
      WriteOptions options = WriteOptions.of(context, form);
      Job.Type type = Names.parse(Job.Type.class, TYPE, options.text(TYPE).orElse("index"));
      Job.Work work =
          switch (type) {
            case INDEX ->
                new Job.Work(
                    options.request(form), request -> training.after(collection, request), form);
            case REINDEX -> new Job.Work(withEncoders(form), collection::reindex, form);
            case TRAIN ->
                throw new InvalidRequestException(
                    "training learns from the stored items and takes no files; send {\"type\":\"train\"}");
          };
      return submit(context, type, work);
    } catch (RuntimeException e) {
      IOUtils.closeWhileHandlingException(form);
      throw e;
    }
  }

  private static IndexRequest.Builder withEncoders(Form form) {
    IndexRequest.Builder request = IndexRequest.of();
    form.takeFiles("encoder").forEach(file -> Internals.addEncoder(request, file));
    if (!form.files().isEmpty()) {
      throw new InvalidRequestException("a reindex takes only encoders; use -F encoder=@FILE");
    }
    return request;
  }

  private Job fromJson(Context context, KindredCollection collection) throws IOException {
    if (!context.queryParamMap().isEmpty()) {
      throw new InvalidRequestException("a job in JSON has all its options in the body");
    }
    JsonObject body = new JsonObject(Bodies.json(context), "a job");
    Job.Type type = Names.parse(Job.Type.class, TYPE, body.text(TYPE).orElse("index"));
    if (type == Job.Type.INDEX) {
      throw new InvalidRequestException(
          "send the files to index as multipart/form-data, as the server reads none of its own;"
              + " a job in JSON has the type train or reindex");
    }
    IndexRequest.Builder request = IndexRequest.of();
    TrainingRequest.Builder training = TrainingRequest.of();
    if (type == Job.Type.TRAIN) {
      describeEncoder(body, training);
    } else {
      body.bool("retrain").ifPresent(request::train);
      body.bool("hnsw").ifPresent(request::hnsw);
      body.bool("tanimoto").ifPresent(request::tanimoto);
      body.bool("inchiKeys").ifPresent(request::inchiKeys);
    }
    body.integer("steps").ifPresent(training::steps);
    body.integer("seed").ifPresent(training::seed);
    body.refuseOthers();
    if (type == Job.Type.TRAIN) {
      TrainingJob job = Internals.job(training.build());
      // Applying the rules here refuses a wrong job at once.
      training.name(job.nameOf(job.objective(collection.kind())));
    }
    request.retrain(training.build());
    return submit(context, type, new Job.Work(request, collection::reindex, () -> {}));
  }

  /** An encoder's own settings are not offered here, as some of them name files. */
  private static void describeEncoder(JsonObject body, TrainingRequest.Builder training) {
    body.text("encoder").ifPresent(training::encoder);
    body.text("name").ifPresent(training::name);
    body.text("task").ifPresent(training::task);
    body.node("costs").map(SearchBodies::costs).ifPresent(training::costs);
    training.targets(body.texts("labels"));
  }

  private Job submit(Context context, Job.Type type, Job.Work work) {
    return jobs.submit(type, Catalog.nameIn(context), work).orElseThrow(JobRoutes::tooMany);
  }

  private static Problem tooMany() {
    return Admission.overloaded("already has " + Jobs.MOST_UNFINISHED + " unfinished jobs");
  }

  private void list(Context context) throws IOException {
    Bodies.reply(context, JsonText.object("jobs", jobs.all().stream().map(Job::toJson).toList()));
  }

  private void cancel(Context context) throws IOException {
    Job job = find(context);
    job.cancel();
    job.await(CANCELLING);
    Bodies.reply(context, job.toJson());
  }

  private Job find(Context context) {
    String id = context.pathParam("id");
    return jobs.find(id)
        .orElseThrow(
            () ->
                new Problem(
                    HttpStatus.NOT_FOUND,
                    "there is no job '"
                        + id
                        + "'; GET /v1/jobs lists the latest since the server started"));
  }
}
