/** A small shop: a controller, a transactional checkout, cached prices, a repository, payments and notifications. */
@NullMarked
package com.example.shop;

import org.jspecify.annotations.NullMarked;
