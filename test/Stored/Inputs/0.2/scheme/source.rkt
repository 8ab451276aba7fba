#lang racket/base
(require racket/control racket/generator)
(define (show value) (write value) (newline))

(define tag (make-continuation-prompt-tag 'tag))
(define depth (make-parameter 0))
(show (reset-at tag
        (dynamic-wind
         (lambda () (show 'in))
         (lambda ()
           (parameterize ([depth 1])
             (+ (reset (shift-at tag k (+ (k 10) (k 20)))) (depth))))
         (lambda () (show 'out)))))
(show (with-handlers ([symbol? (lambda (raised) (cons raised (depth)))])
        (parameterize ([depth 2]) (raise 'up))))

(define next (generator () (yield 1) (yield 2) 3))
(show (list (next) (next) (next)))

(define (scale x #:by [factor 2]) (* x factor))
(define procedures (vector scale (case-lambda [(a) a] [(a b c) b])))
(show ((vector-ref procedures 0) 7 #:by 3))
(show (procedure-arity-mask (vector-ref procedures 1)))
(show (vector-ref procedures 0))
(show (list (parameter? depth) (generator? next) (let/cc k (continuation? k))
            (parameter? show) (generator? show) (continuation? show)))

(define (marks) (continuation-mark-set->list (current-continuation-marks) 'key))
(show (with-continuation-mark 'key 1
        (list (let/ec k (with-continuation-mark 'key 2 (call-in-continuation k marks))))))
(show (call/prompt (lambda () (+ 1 (call/comp (lambda (k) (abort/cc tag k)) tag)))
                   tag
                   (lambda (k) (k (k (expt 2 70))))))
(show (with-handlers ([exn:fail:contract:continuation? (lambda (e) 'refused)])
        (reset (call-with-continuation-barrier (lambda () (shift k 1))))))
(struct point (x y) #:transparent)
(show (hash-ref (make-hash (list (cons (point 1.5 "y") 'found))) (point 1.5 "y")))
