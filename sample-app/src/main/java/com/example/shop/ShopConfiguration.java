package com.example.shop;

import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.annotation.Configuration;
import org.springframework.scheduling.annotation.EnableAsync;

/** Apart from the application class, so that a web slice needs no cache manager. */
@Configuration(proxyBeanMethods = false)
@EnableAsync
@EnableCaching
class ShopConfiguration {}
