#lang racket/base
;; Loops that capture and resume in tail position. A word a turn would not fit.
;; RUN: SEGNO_MAX_MEMORY=24M TINY_NURSERY=64K %check-program %s
(require racket/control segno/control)

(define tag (make-continuation-prompt-tag))
(define depth (make-parameter 0))

(define-syntax-rule (turns (loop n) step)
  (let loop ([n 1500000]) (if (= n 0) 'done step)))
(define-syntax-rule (repeat step) (turns (loop n) (begin step (loop (- n 1)))))

;; CHECK-COUNT-19: 'done
(reset0 (repeat (shift k (k 0))))
(reset0 (repeat (shift0 k (k 0))))
(reset0 (repeat (begin (shift k (k 0)) (shift0 k (k 0)))))
(prompt (repeat (control k (k 0))))
(prompt0 (repeat (control0 k (prompt0 (k 0)))))
(reset-at tag (reset (repeat (shift-at tag k (k 0)))))
(reset0-at tag (repeat (shift0-at tag k (k 0))))
(reset/n 2 (reset (repeat (begin (shift/n 2 k (k 0)) (shift k (k 0))))))
(reset/n 2 (repeat (C/n 2 k (k 0))))
(repeat (let/cc k (k 0)))
(repeat (let/ec k (reset (k 0))))
(turns (loop n) (call/cc (lambda (k) (loop (- n 1)))))
(reset0 (turns (loop n) (call/cc (lambda (k) (loop (- n 1))))))
(turns (loop n) (reset0 (shift0 k (loop (- n 1)))))
(turns (loop n) (reset/n 2 (reset (loop (- n 1)))))
(turns (loop n) (call/comp (lambda (k) (loop (- n 1)))))
(turns (loop n) (call/prompt (lambda () (abort/cc tag (- n 1))) tag loop))
(turns (loop n) (parameterize ([depth n]) (loop (- n 1))))
(turns (loop n) (with-handlers* ([integer? loop]) (raise (- n 1))))
