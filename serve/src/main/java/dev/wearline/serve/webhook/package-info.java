/** Posts alerts to the services that page people, and resolves them there. */
package dev.wearline.serve.webhook;
