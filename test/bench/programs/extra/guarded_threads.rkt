#lang racket/base
; Two threads on call/cc pass a value back and forth, under a handler and a winder.

(define waiting #f)
(define (switch value)
  (call/cc (lambda (k) (let ([other waiting]) (set! waiting k) (other value)))))

(define (echo value) (echo (switch (bitwise-and (* value 3) 255))))

(define (run turns)
  (set! waiting echo)
  (do ([i 0 (+ i 1)] [sum 0 (+ sum (switch i))]) ((= i turns) sum)))

(displayln
 (with-handlers ([symbol? (lambda (e) e)])
   (dynamic-wind (lambda () #f) (lambda () (run 10000000)) (lambda () #f))))
