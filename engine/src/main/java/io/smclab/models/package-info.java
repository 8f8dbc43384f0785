/** The built-in models. They use nothing that a user's model may not. */
package io.smclab.models;
