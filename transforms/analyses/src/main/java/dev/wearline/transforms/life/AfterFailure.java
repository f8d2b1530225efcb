package dev.wearline.transforms.life;

/** What becomes of an asset that has failed. */
public enum AfterFailure {
  /** Its life is over, until its age starts over or an event says that it was replaced. */
  STOP,
  /** It is as good as new, and its age counts from the failure. */
  RENEW,
  /** It is repaired and runs on, as old as it was. */
  CONTINUE
}
