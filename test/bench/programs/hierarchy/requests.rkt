#lang racket/base
; iterated.rkt by returned requests: a level 2 shift returns to each reset of
; level 1, which adds its own continuation and returns the request further.
(require racket/control)

(struct request (resume body))

(define (level-1 answer)
  (if (request? answer)
      (level-1 ((request-resume answer)
                (shift outside (request outside (request-body answer)))))
      answer))

(define (level-2 answer)
  (if (request? answer)
      (level-2 (reset ((request-body answer)
                       (lambda (v) (level-2 ((request-resume answer) v))))))
      answer))

(define (choose n)
  (shift k (let loop ([i 1]) (when (<= i n) (level-1 (k i)) (loop (+ i 1))))))
(define (emit x) (shift k (request k (lambda (k2) (cons x (k2 (void)))))))

(define (search n)
  (level-2
    (reset
      (level-1 (reset (let* ([a (choose n)] [b (choose a)] [c (choose b)])
                        (when (> (+ b c) a) (emit a)))))
      '())))

(define (run rounds)
  (let loop ([round 0] [total 0])
    (if (= round rounds) total (loop (+ round 1) (+ total (length (search 30)))))))

(displayln (run (read)))
