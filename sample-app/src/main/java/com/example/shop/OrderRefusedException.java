package com.example.shop;

import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.ResponseStatus;

@ResponseStatus(HttpStatus.BAD_REQUEST)
public class OrderRefusedException extends RuntimeException {
    public OrderRefusedException(String reason) {
        super(reason);
    }
}
