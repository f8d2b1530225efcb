package dev.wearline.serve.webhook;

import java.time.Duration;

/**
 * What came of one post.
 *
 * @param status {@link #NO_CONNECTION} or {@link #NO_ANSWER} if there is none
 * @param words what to tell the user, free of secrets
 * @param retryAfter how long the service asked us to wait; zero if it did not
 */
record Answer(int status, String words, Duration retryAfter) {
  static final int NO_CONNECTION = -1;
  static final int NO_ANSWER = 0;

  boolean isTaken() {
    return status / 100 == 2;
  }

  /** Whether any other post would have fared the same. */
  boolean clearsThePost() {
    return status == NO_CONNECTION || status == 429;
  }

  /** Whether the service may well take other posts. */
  boolean blamesThePost() {
    return status == 400 || status == 409 || status == 413 || status == 422 || status == 500;
  }
}
