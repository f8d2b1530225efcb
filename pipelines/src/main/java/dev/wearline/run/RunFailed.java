package dev.wearline.run;

/** A failure that is not the caller's fault, already put in the user's words. */
public final class RunFailed extends RuntimeException {
  private static final long serialVersionUID = 1;

  RunFailed(String message, Throwable cause) {
    super(message, cause);
  }
}
