#lang racket/base
; An early exit goes even where its caller handles exceptions.
; RUN: %check-program %s
; RUN: segno build --emit=opt %s | not grep segno.callcc

(define (first-negative items)
  (let/cc return
    (for ([x (in-list items)]) (when (< x 0) (return x)))
    (raise 'none)))

(for ([items '((1 -2 3) (4))])
  (displayln (with-handlers ([symbol? list]) (first-negative items))))
